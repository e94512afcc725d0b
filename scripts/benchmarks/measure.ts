import { join } from "node:path";
import { ROOT } from "../lib/root";
import { Sandbox } from "../stand-in/sandbox";

export const LAUNCHER = process.env.GH_PRR_BINARY ?? join(ROOT, "gh-prr");

/** Steadier on a busy machine. It counts every thread, and leaves out the stand-in. */
const BY_CPU = process.env.BENCH_CLOCK === "cpu";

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
  const samples = commands.map((): Omit<Measured, "megabytes">[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, argv] of commands.entries()) {
      const sample = await once(sandbox, argv);
      if (round > 0) samples[index].push(sample);
    }
  }
  const results: Measured[] = [];
  for (const [index, all] of samples.entries()) {
    results.push({
      ...all[0],
      ms: median(all.map(({ ms }) => ms)),
      megabytes: await peakMegabytes(sandbox, commands[index]),
    });
  }
  return results;
}

/** By GNU time, in a run of its own: a direct child would report this process's peak, which it inherits. */
async function peakMegabytes({ cwd, env }: Sandbox, argv: string[]): Promise<number> {
  const time = Bun.which("gtime") ?? Bun.which("time");
  if (!time) return Number.NaN;
  const report = await Bun.spawn([time, "-f", "%M", ...argv], {
    cwd,
    env,
    stdout: "ignore",
    stderr: "pipe",
  }).stderr.text();
  return (Number(report.trim().split("\n").at(-1)) * 1024) / 1e6;
}

async function once({ github, cwd, env }: Sandbox, argv: string[]): Promise<Omit<Measured, "megabytes">> {
  github.reset();
  const started = performance.now();
  const child = Bun.spawn(argv, { cwd, env, stdout: "ignore", stderr: "pipe" });
  const remarks = child.stderr.text();
  if ((await child.exited) !== 0) throw new Error(`${argv.join(" ")} failed: ${await remarks}`);
  const ms = BY_CPU ? Number(child.resourceUsage()?.cpuTime.total) / 1000 : performance.now() - started;
  const { requests } = github;
  return {
    ms,
    requests: requests.length,
    roundTrips: github.roundTrips,
    points: Math.max(0, ...requests.map(({ cost = 0 }) => cost)),
  };
}
