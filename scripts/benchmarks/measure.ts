import { join } from "node:path";
import { Sandbox } from "../../test/support/sandbox";
import { ROOT } from "../lib/root";

export const LAUNCHER = join(ROOT, "gh-prr");

export interface Measured {
  ms: number;
  megabytes: number;
  requests: number;
  /** Requests that did not overlap the one before. Meaningful only with latency. */
  roundTrips: number;
  points: number;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function inSandbox<T>(work: (sandbox: Sandbox) => Promise<T>): Promise<T> {
  const sandbox = await new Sandbox().start();
  try {
    return await work(sandbox);
  } finally {
    sandbox.close();
  }
}

/** Whole processes, taking turns so that a busy moment slows all alike. The first round is a warm-up. */
export async function measureInTurn(sandbox: Sandbox, commands: string[][], rounds: number): Promise<Measured[]> {
  const samples = commands.map((): Measured[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, argv] of commands.entries()) {
      const sample = await once(sandbox, argv);
      if (round > 0) samples[index].push(sample);
    }
  }
  return samples.map((all) => ({
    ...all[0],
    ms: median(all.map(({ ms }) => ms)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
}

async function once({ github, cwd, env }: Sandbox, argv: string[]): Promise<Measured> {
  github.reset();
  const started = performance.now();
  const child = Bun.spawn(argv, { cwd, env, stdout: "ignore", stderr: "inherit" });
  if ((await child.exited) !== 0) throw new Error(`${argv.join(" ")} failed.`);
  const ms = performance.now() - started;
  const { requests, latencyMs } = github;
  return {
    ms,
    megabytes: (child.resourceUsage()?.maxRSS ?? 0) / 1e6,
    requests: requests.length,
    roundTrips: requests.filter(({ time }, index) => index === 0 || time - requests[index - 1].time >= latencyMs)
      .length,
    points: Math.max(0, ...requests.map(({ cost = 0 }) => cost)),
  };
}
