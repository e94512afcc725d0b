import type { Unit } from "./project";

export interface Outcome {
  passed: boolean;
  output: string;
  /** What the runner prints about the job's service containers, after its last step. */
  services?: string[];
}

/** A job of the workflow. `folder` holds the commit's files. */
export type Job = (folder: string) => Promise<Outcome>;

async function node(folder: string, ...args: string[]): Promise<Outcome> {
  const child = Bun.spawn(["node", ...args], {
    cwd: folder,
    env: { PATH: process.env.PATH },
    stderr: "ignore",
    timeout: 60_000,
  });
  const output = await child.stdout.text();
  return { passed: (await child.exited) === 0, output: output.replaceAll(folder, "/home/runner/work/shop/shop") };
}

export const unitTests: Job = (folder) => node(folder, "--test");

/** Judged by what the code does, so that any fix counts and a weakened test does not. */
export async function isFixed(folder: string, { name, path, test, proof, prelude = "" }: Unit) {
  const program = `import { ${name} } from "./${path}"; ${prelude} process.exit((${test}) && (${proof}) ? 0 : 1);`;
  return (await node(folder, "--input-type=module", "--eval", program)).passed;
}

export function jobLog(name: string, { passed, output, services = [] }: Outcome) {
  const command = name === "test" ? "npm test" : `npm run ${name}`;
  const lines = [
    "Current runner version: '2.328.0'",
    "##[group]Run actions/checkout@v4",
    "Syncing repository: acme/shop",
    "##[endgroup]",
    `##[group]Run ${command}`,
    command,
    "shell: /usr/bin/bash -e {0}",
    "##[endgroup]",
    ...output.trimEnd().split("\n"),
    ...(passed ? [] : ["##[error]Process completed with exit code 1."]),
    "Post job cleanup.",
    ...services,
    "Cleaning up orphan processes",
  ];
  const time = new Date().toISOString().replace("Z", "0000Z");
  return lines.map((line) => `${time} ${line}\n`).join("");
}
