import { expect, test } from "bun:test";
import { shellCommand } from "../../src/base/spawn";
import { windowsCommand, windowsLaunch } from "../../src/base/windows";

// `scripts/wine` starts real programs in these ways.

const CMD = "C:\\Windows\\System32\\cmd.exe";
const SWITCHES = ["/d", "/v:off", "/s", "/c"];
const EDITOR = "C:\\Program Files (x86)\\Ed\\ed.exe";
const FILES = ["C:\\bin\\claude.exe", "C:\\bin\\code.cmd", "C:\\git\\sh.exe", "C:\\work\\git.exe", EDITOR];
const isFile = (path) => FILES.includes(path);
const around = (PATH = "C:\\bin;.;") => ({ env: { PATH }, cwd: "C:\\work" });
const command = (line, args = [], PATH = undefined) => windowsCommand(around(PATH), line, args, isFile);

test.each([
  ['claude -p --tools ""', ["claude", "-p", "--tools", ""]],
  [`claude '{"a": 1}' "b \\"c\\"" d=C:\\e "x | y"`, ["claude", '{"a": 1}', 'b "c"', "d=C:\\e", "x | y"]],
  ['claude "\\\\server\\share" "C:\\\\a"', ["claude", "\\\\server\\share", "C:\\a"]],
  [`"${EDITOR}" -w`, [EDITOR, "-w"]],
  [`'${EDITOR}' -w`, [EDITOR, "-w"]],
  [`${EDITOR} -w`, [EDITOR, "-w"]],
  [`${EDITOR.replaceAll(" ", "\\ ")} -w`, [EDITOR, "-w"]],
  ["absent -R", ["absent", "-R"]],
  ["claude | more", [CMD, ...SWITCHES, "claude | more"]],
  ['claude "%GH_PRR_MODEL%"', [CMD, ...SWITCHES, 'claude "%GH_PRR_MODEL%"']],
  ["type answer.json", [CMD, ...SWITCHES, "type answer.json"]],
])("on Windows, %s", (line, argv) => expect(command(line)).toEqual(argv));

test("sh runs a line that needs a shell, but never one that is given data", () => {
  const PATH = "C:\\bin;C:\\git";
  expect([command("claude | more", [], PATH), command("code --wait", ["a&b"], PATH)]).toEqual([
    ["sh", "-c", "claude | more"],
    ["code", "--wait", "a&b"],
  ]);
});

test("a batch file's arguments reach cmd only as quoted variables", () => {
  expect(windowsLaunch(around(), ["code", "--wait", "", "?a&calc%PATH%", 'x\\"&y\\'], isFile)).toEqual({
    argv: [CMD, ...SWITCHES, '"C:\\bin\\code.cmd --wait "" "%GH_PRR_WORD_3%" "%GH_PRR_WORD_4%""'],
    env: { GH_PRR_WORD_3: "?a&calc%PATH%", GH_PRR_WORD_4: 'x\\\\""&y\\\\' },
    verbatim: true,
  });
  expect(() => windowsLaunch(around(), ["code", "a\ncalc"], isFile)).toThrow("line break");
});

test("a program in the checkout is started only by its path", () => {
  expect(() => windowsLaunch(around(), ["git"], isFile)).toThrow("not found");
  expect(windowsLaunch(around(), [".\\git", "a&b"], isFile)).toEqual({ argv: ["C:\\work\\git.exe", "a&b"] });
});

test.each(["cmd /c start", "/mnt/c/Windows/System32/cmd.exe /c start", "powershell.exe start", "pwsh -c start"])(
  "%s is given no address that it could run",
  (browser) => {
    const open = (url) => shellCommand({ platform: "linux" }, browser, [url]);
    for (const url of ["http://a/?b&calc", "http://a/;calc", "http://a/$(calc)", "http://a/%GH_TOKEN%"])
      expect(() => open(url)).toThrow("as a command");
    expect(open("http://a/pull/1#r2")).toContain("http://a/pull/1#r2");
  },
);
