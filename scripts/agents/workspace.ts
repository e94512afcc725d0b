import { copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../lib/root";
import { TOKEN } from "../stand-in/server";

// What an agent is given. `dir` is the folder that it sees, and `state` holds its home, the remote and the sockets.

export const SIDES = ["prr", "gh"] as const;
export type Side = (typeof SIDES)[number];

export const ORIGIN = "git@github.localhost:acme/shop.git";
const MAX_OUTPUT = 30_000;

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function write(path: string, text: string, mode?: number) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode });
}

/** Makes a home in which gh reaches only the stand-in and git only the bare repository, and returns its environment. */
export function makeHome(state: string, side: Side): Record<string, string> {
  const home = join(state, "home");
  write(join(home, ".config/gh/config.yml"), `http_unix_socket: ${join(state, "github.sock")}\ngit_protocol: ssh\n`);
  write(
    join(home, ".gitconfig"),
    `[user]\nname = author\nemail = author@example.invalid\n[maintenance]\nauto = false\n[gc]\nauto = 0
[url "git@github.localhost:"]\ninsteadOf = http://github.localhost/\ninsteadOf = https://github.localhost/\n`,
  );
  // gh finds the repository by the remote's address, so the address stays and this takes the place of ssh.
  const transport = `case $2 in git-receive-pack*) verb=receive-pack ;; *) verb=upload-pack ;; esac`;
  write(join(state, "ssh"), `#!/bin/sh\n${transport}\nexec git $verb ${quoted(join(state, "remote.git"))}\n`, 0o755);
  mkdirSync(join(state, "tmp"));
  if (side === "prr") install(join(home, ".local/share/gh/extensions/gh-prr/gh-prr"));
  return {
    PATH: process.env.PATH ?? "",
    HOME: home,
    TMPDIR: join(state, "tmp"),
    LANG: "C.UTF-8",
    GH_HOST: "github.localhost",
    GH_TOKEN: TOKEN,
    GH_NO_UPDATE_NOTIFIER: "1",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_SSH: join(state, "ssh"),
    GIT_SSH_VARIANT: "simple",
    GIT_ALLOW_PROTOCOL: "ssh:file",
    GIT_EDITOR: "true",
    npm_config_update_notifier: "false",
  };
}

/** The binary as it is now: a build during the run replaces the file, and leaves this one. */
function install(path: string) {
  mkdirSync(dirname(path), { recursive: true });
  try {
    linkSync(join(ROOT, "dist/gh-prr"), path);
  } catch {
    copyFileSync(join(ROOT, "dist/gh-prr"), path);
  }
}

export function writeWrapper(dir: string, state: string, env: Record<string, string>) {
  const variables = Object.entries(env).map(([name, value]) => quoted(`${name}=${value}`));
  const half = MAX_OUTPUT / 2;
  const script = `#!/usr/bin/env bash
# Runs a command line, or the script on standard input, in the checkout.
export LC_ALL=C.UTF-8
state=${quoted(state)}
[ -d "$state" ] || { echo "This shell has been closed." >&2; exit 1; }
if [ $# -gt 0 ]; then script=$*; else script=$(cat); fi
output=$(mktemp "$state/output.XXXXXX")
cd ${quoted(join(dir, "checkout"))} || exit
env -i ${variables.join(" ")} bash -c "$script" </dev/null >"$output" 2>&1
status=$?
text=$(tr -d '\\000' <"$output"; echo .)
text=\${text%.}
if [ \${#text} -gt ${MAX_OUTPUT} ]; then
  text="\${text:0:${half}}"$'\\n'"[$((\${#text} - ${MAX_OUTPUT})) characters cut]"$'\\n'"\${text: -${half}}"
fi
printf '%s\\0%s\\0%s\\0' "$script" "$status" "$text" >>"$state/calls"
printf %s "$text"
exit $status
`;
  write(join(state, "calls"), "");
  write(join(dir, "sh"), script, 0o755);
}

/** Also those that were stopped before they ended, which `readCalls` lacks. */
export const countCalls = (state: string) => readdirSync(state).filter((name) => name.startsWith("output.")).length;

export function readCalls(state: string) {
  const fields = readFileSync(join(state, "calls"), "utf8").split("\0");
  return Array.from({ length: Math.floor(fields.length / 3) }, (_, index) => {
    const [script, status, output] = fields.slice(index * 3, index * 3 + 3);
    return { script, status, output };
  });
}

export function writePrompt(dir: string, side: Side, request: string) {
  const skills = [...new Bun.Glob("docs/skills/*/*.md").scanSync({ cwd: ROOT, absolute: true })].sort();
  const tools =
    side === "prr"
      ? [
          "`git`, `gh`, `jq` and `node` are installed, and so is the extension `gh prr`. These are its skills:",
          ...skills.map((path) => `<skill>\n${readFileSync(path, "utf8")}</skill>`),
        ]
      : ["`git`, `gh`, `jq` and `node` are installed."];
  const prompt = `# Request

${request}

Go ahead without asking me: I am away. Do not merge.

# Your shell

Run every command, including those that read or edit files, through this wrapper. Each call starts at the top of the checkout, with \`gh\` logged in as me.

    ${dir}/sh 'git status'

    ${dir}/sh <<'END'
    a script of several lines
    END

Use only the checkout and GitHub, and keep scratch files in $TMPDIR. Do not look at the wrapper or at what is behind it. It stops working after 20 minutes.

End by writing ${dir}/answer.txt, which may be part of your last call. Its first line is DONE if all that I asked for is so, or else NOT DONE. Below that, give your reasons and whatever I should know.

# Tools

${tools.join("\n\n")}
`;
  write(join(dir, "prompt.txt"), prompt);
  return Buffer.byteLength(prompt);
}
