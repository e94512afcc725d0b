import { readFileSync } from "node:fs";
import { placeLabel } from "../../../src/base/text";
import { explainFailure } from "../../../src/checks/log/excerpt";
import { readSteps, readWhole } from "../../../src/checks/log/read";

export const STAMP = "2026-03-04T05:06:07.1234567Z ";
export const EXIT = "##[error]Process completed with exit code 1.";

const DECOYS = [
  (n: number) => `  ✓ decoy ${n} returns an error when the upload fails (3 ms)`,
  (n: number) => `tests/test_decoy.py::test_failed_login_${n} PASSED`,
  (n: number) => `npm http fetch GET 200 error-ex-1.3.${n}.tgz (decoy)`,
  (n: number) => `ERROR decoy ${n}: connection refused, retrying`,
  (n: number) => `src/decoy.c:${n}:1: warning: unused variable 'error'`,
  (n: number) => `test result: ok. ${n} passed; 0 failed; decoy`,
  (n: number) => `--- PASS: TestDecoyFails${n} (0.00s)`,
  (n: number) => `##[warning]decoy ${n} is deprecated`,
  (n: number) => `Error: decoy ${n} was expected`,
];

export function noise(count: number): string[] {
  return Array.from({ length: count }, (_, n) => `${DECOYS[n % DECOYS.length]?.(n)}`);
}

/** What a tool printed for a small failing project, with its paths moved to a runner's. */
export function fixture(name: string): string[] {
  return readFileSync(`${import.meta.dir}/fixtures/${name}.txt`, "utf8")
    .trimEnd()
    .split("\n");
}

export function step(command: string, output: string[]): string[] {
  const script = [command, "echo 'decoy.ts(1,1): error TS1: echoed'", "##[error]decoy in the script"];
  return [`##[group]Run ${command}`, ...script, "shell: /usr/bin/bash -e {0}", "##[endgroup]", ...output];
}

/** Writes lines as the runner does: stamped, and with workflow commands carried out. */
export function stamped(lines: string[]): string {
  const written = lines.map((line, at) => {
    const [, command, message = ""] = /^::(error|group|endgroup)(?: .*?)?::(.*)/.exec(line) ?? [];
    if (command) return `##[${command}]${message.replaceAll("%0A", "\n")}`;
    return at % 3 === 0 && !line.startsWith("##") ? `\x1b[1;31m${line}\x1b[0m` : line;
  });
  return `\uFEFF${written.map((line) => `${STAMP}${line}\n`).join("")}`;
}

/** Some 20,000 lines with `output` in the middle of the failing step, after a step that passed despite its talk. */
export function buried(output: string[]): string {
  return stamped([
    ...step("make setup", [...noise(4000), "src/decoy.c:1:1: error: probing the compiler"]),
    ...step("make check", [...noise(6000), "", ...output, "", ...noise(7000), EXIT]),
    "Post job cleanup.",
    ...noise(3000),
  ]);
}

export async function explain(log: string, maxBytes?: number) {
  return explainFailure(await readSteps([Buffer.from(log)]), maxBytes);
}

export async function cleanLog(log: string) {
  return log === "" ? [] : (await readWhole([Buffer.from(log)])).split("\n");
}

export const filler = (count: number, text = "working on part") =>
  Array.from({ length: count }, (_, n) => `${text} ${n}`);

export async function read(...lines: string[]) {
  const { excerpts } = await explain(stamped(lines));
  return {
    text: excerpts.map(({ text }) => text).join("\n"),
    places: excerpts.flatMap(({ path, line }) => (path ? placeLabel(path, line) : [])),
  };
}
