import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { samplePull } from "../../scripts/sample/pull";
import { proxyFor } from "../../src/github/proxy";
import { ownName } from "../../src/output/own-name";
import { startCli } from "../support/cli";

async function withSample() {
  const cli = await startCli();
  return Object.assign(cli, samplePull(cli));
}

describe("the name that was run", () => {
  test.each([
    ["/home/a/.local/share/gh/extensions/gh-prr/gh-prr", "gh prr"],
    ["/clone/gh-prr", "gh prr"],
    ["/usr/bin/gh-prr", "gh-prr"],
    ["prr", "prr"],
    ["./gh-prr-linux-amd64", "./gh-prr-linux-amd64"],
    ["/my tools/gh-prr", '"/my tools/gh-prr"'],
    ["C:\\GitHub CLI\\extensions\\gh-prr\\gh-prr.exe", "gh prr"],
    ["C:\\bin\\gh-prr.exe", "gh-prr"],
  ])("%s is called %s", (runAs, name) => {
    const [platform, PATH] = runAs.includes("\\") ? ["win32", "C:\\bin\\;D:\\"] : ["linux", "/bin:/usr/bin/"];
    expect(ownName({ runAs, platform, env: { PATH }, self: ["/clone/dist/gh-prr"] })).toBe(name);
  });

  test.each([
    "review status",
    "review status --jq .blockers[].hint",
    "review status --format markdown",
    "review status --format text",
    "feedback list --format compact",
    "feedback list --format text",
    "feedback view src/cache.ts:15 --format compact",
    "threads lst",
    "threads list --nope",
    "threads view zzzzt",
    "comments reply --help",
    "--help",
  ])("%s names it", async (line) => {
    const { stdout, stderr } = await (await withSample()).prr(line, { runAs: "prr2", env: { GH_FORCE_TTY: "500" } });
    expect(stdout + stderr).toContain("prr2 ");
    expect(stdout + stderr).not.toContain("gh prr");
  });

  test("other people's text stays as it is", async () => {
    const cli = await startCli();
    const text = 'gh prr doctor `gh prr doctor` "hint":"gh prr doctor"';
    const pull = cli.repository.pull({ head: { "a.sh": "`gh prr doctor`\n" } });
    pull.thread({ path: "a.sh", line: 1, body: text });
    for (const format of ["json", "compact", "text", "markdown"])
      expect((await cli.prr("review view 42 --format", format, { runAs: "prr2" })).stdout).not.toContain("prr2 doctor");
    const add = "review add-comment 42 --path a.sh --body x --match";
    const { error } = await cli.prr(add, ["gh prr docter"], { runAs: "prr2" });
    expect(error.hint).toBe("The nearest line is `1: +`gh prr doctor``.");
  });

  test("installed skills use it", async () => {
    const { skills } = (await (await startCli()).prr("skills install", { runAs: "prr2" })).json;
    expect(readFileSync(skills[0].path, "utf8")).toContain("prr2 feedback list");
  });
});

describe("git's trouble is named", () => {
  test.each([
    ["no git", { PATH: "/nonexistent" }, "git could not be started"],
    ["another owner", { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" }, "dubious ownership"],
    ["broken settings", { GIT_CONFIG_COUNT: "x" }, "GIT_CONFIG_COUNT"],
  ])("%s", async (_, env, cause) => {
    const cli = await withSample();
    const errors = [
      (await cli.prr("suggestions apply 42 --all", { env })).error,
      (await cli.prr("threads list", { env })).error,
      (await cli.prr("threads list", { env: { ...env, GH_REPO: undefined } })).error,
    ];
    expect(errors.map(({ code, message }) => [code, message.includes(cause)])).toEqual([
      ["git_failed", true],
      ["pr_not_found", true],
      ["no_repository", true],
    ]);
    expect((await cli.prr("feedback list 42", { env })).json.items).toHaveLength(5);
    const { checks } = (await cli.prr("doctor", { env })).output;
    expect(checks.at(-1)).toMatchObject({ name: "git", status: "warn", detail: expect.stringContaining(cause) });
  });
});

describe("proxies are read as gh reads them", () => {
  const PROXY = "http://proxy.invalid:3128/";
  test.each([
    [{ HTTPS_PROXY: "user:pass@proxy.invalid:3128" }, "http://user:pass@proxy.invalid:3128/"],
    [{ https_proxy: "proxy.invalid:3128" }, PROXY],
    [{ HTTPS_PROXY: PROXY, https_proxy: "other.invalid" }, PROXY],
    [{ HTTP_PROXY: PROXY, ALL_PROXY: PROXY }, undefined],
    [{ HTTPS_PROXY: PROXY, NO_PROXY: "a, Corp.invalid" }, undefined],
    [{ HTTPS_PROXY: PROXY, no_proxy: "*.corp.invalid:443" }, undefined],
    [{ HTTPS_PROXY: PROXY, NO_PROXY: "*" }, undefined],
    [{ HTTPS_PROXY: PROXY, NO_PROXY: "orp.invalid,.git.corp.invalid,corp.invalid:80,0.0.0.0/0" }, PROXY],
  ])("%j", (env, proxy) => expect(proxyFor(new URL("https://git.corp.invalid/api"), env)?.href).toBe(proxy));

  test("a range of addresses is excepted, and an error shows no password", () => {
    const proxyOf = (NO_PROXY) => proxyFor(new URL("https://192.0.2.130"), { HTTPS_PROXY: PROXY, NO_PROXY })?.href;
    expect([proxyOf("192.0.2.128/25"), proxyOf("192.0.2.0/25")]).toEqual([undefined, PROXY]);
    expect(() => proxyFor(new URL("https://a.invalid"), { HTTPS_PROXY: "me:secret@:x" })).toThrow(/^(?!.*secret)/);
  });

  test.each([
    [403, "refuses GraphQL"],
    [407, "wants a login"],
  ])("the proxy gets the login, and its %d gets a hint", async (status, hint) => {
    const cli = await startCli();
    const logins = [];
    using proxy = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch({ headers }) {
        logins.push(atob(headers.get("proxy-authorization").slice("Basic ".length)));
        return new Response("<h1>No</h1>", { status });
      },
    });
    cli.write("../gh/config.yml", "");
    const { error } = await cli.prr("threads list 42", { env: { HTTP_PROXY: `me:p%40ss@127.0.0.1:${proxy.port}` } });
    expect([logins, error.hint]).toEqual([["me:p@ss"], expect.stringContaining(hint)]);
  });
});

test("with a home that cannot be written, texts and verdicts go to a private temporary folder", async () => {
  const cli = await withSample();
  const blocked = cli.write("../blocked", "");
  const env = { XDG_STATE_HOME: blocked, XDG_CACHE_HOME: blocked, TMPDIR: cli.home };
  const { error } = await cli.prr("comments post 99 -F -", { env, stdin: "Kept." });
  expect(error.saved_to).toStartWith(join(cli.home, `gh-prr-${process.getuid()}`));
  cli.write("../rules/r.md", "Find bugs.\n");
  const agent = `echo >>${cli.home}/calls; echo '{"findings":[]}'`;
  const calls = async () => {
    await cli.prr("audit run --rules ../rules --agent", [agent], { env });
    return readFileSync(`${cli.home}/calls`).length;
  };
  expect(await calls()).toBe(await calls());
  const { checks } = (await cli.prr("doctor", { env })).json;
  expect(checks.filter(({ status }) => status === "warn").map(({ name }) => name)).toEqual(["state", "cache"]);
});
