import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Tree } from "../../scripts/stand-in/patch";
import { type Cli, startCli } from "../support/cli";

export const BEFORE = `export function total(items) {
  let sum = 0;
  for (const item of items) sum += item.price;
  return sum;
}

export function count(items) {
  return items.length;
}
`;
export const AFTER = BEFORE.replace("item.price", "item.cost").replace("items.length", "items.size");

export const METHOD_RULE = "---\nfocus_type: method\n---\nFind bugs.\n";

export function rule(settings: string, body = "Find bugs.") {
  return `---\n${settings}\n---\n${body}\n`;
}

/** Writes rules outside the checkout, and returns the flag that names them. */
export function writeRules(cli: Cli, rules: Record<string, string | Uint8Array>) {
  for (const [name, text] of Object.entries(rules)) cli.write(`../rules/${name}.md`, text);
  return ["--rules", join(cli.home, "rules")];
}

/** A checked-out pull request. `on` holds the arguments that audit its commits by `rules`, with no GitHub. */
export async function startAudit(
  rules: Record<string, string> = { bugs: METHOD_RULE },
  base: Tree = { "cart.js": BEFORE },
  head: Tree = { "cart.js": AFTER },
) {
  const cli = await startCli();
  const pull = cli.checkOut(base, head);
  const rulesFlag = Object.keys(rules).length > 0 ? writeRules(cli, rules) : [];
  return { cli, pull, rulesFlag, on: ["--base", "main", ...rulesFlag] };
}

/** A shell script as the agent. `$prompt` holds its input, and each call is counted. */
export function agent(cli: Cli, script: string) {
  const path = cli.write("../agent.sh", `#!/bin/sh\nprompt=$(cat)\necho call >>"$HOME/calls"\n${script}\n`, 0o755);
  return ["--agent", path];
}

export function says(...findings: object[]) {
  return `cat <<'END'\n${JSON.stringify({ findings })}\nEND`;
}

/** Answers with `findings` when the prompt holds `text`, and with none otherwise. */
export function saysOn(text: string, ...findings: object[]) {
  return `case $prompt in *'${text}'*)\n${says(...findings)}\n;; *)\n${says()}\n;; esac`;
}

/** Runs the script of the task's rule, and finds nothing for the others. */
export function byRule(scripts: Record<string, string>) {
  const cases = Object.entries({ ...scripts, "*": says() }).map(([name, script]) => `${name})\n${script}\n;;`);
  return `case $GH_PRR_RULE in\n${cases.join("\n")}\nesac`;
}

export function calls(cli: Cli) {
  const path = join(cli.home, "calls");
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").length - 1 : 0;
}

export function places(findings: { rule: string; path: string; line: number }[]) {
  return findings.map(({ rule, path, line }) => `${rule} ${path}:${line}`);
}
