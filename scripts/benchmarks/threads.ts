import { markdownTable } from "../lib/table";
import { numbered } from "../sample/files";
import type { Sandbox } from "../stand-in/sandbox";
import { inSandbox, LAUNCHER, measureInTurn } from "./measure";

export const BASELINE = ["gh", "api", "graphql", "-f", "query={viewer{login}}"];
const LATENCIES_MS = [0, 150];
const BODY = "This branch is never taken when the list is empty, so the `total` below stays undefined. ".repeat(4);

/** Threads of one comment and one reply, ten to a review. */
function pullWithThreads({ repository }: Sandbox, count: number) {
  const pull = repository.pull({ head: { "src/a.ts": numbered(20) } });
  for (let index = 0; index < count; index++) {
    const review = index % 10 === 0 ? pull.review({ body: "See the comments." }) : pull.reviews.at(-1);
    pull.reply(pull.thread({ path: "src/a.ts", line: (index % 20) + 1, body: BODY, review }), {
      author: "author",
      body: "Fixed.",
      review,
    });
  }
  return pull;
}

export function everyday(): Promise<string> {
  return inSandbox(async (sandbox) => {
    const [thread] = pullWithThreads(sandbox, 30).threads;
    const commands = [
      ["review", "view", "42"],
      ["threads", "list", "42"],
      ["threads", "resolve", "--thread-id", thread.id],
      ["feedback", "list", "42"],
    ];
    const names = ["`gh api graphql` (baseline)", ...commands.map(([noun, verb]) => `\`${noun} ${verb}\``)];
    const rows: string[][] = [];
    for (const latency of LATENCIES_MS) {
      sandbox.github.latencyMs = latency;
      const results = await measureInTurn(
        sandbox,
        [BASELINE, ...commands.map((args) => [LAUNCHER, ...args])],
        latency === 0 ? 41 : 11,
      );
      for (const [index, { ms, requests, points, megabytes }] of results.entries()) {
        rows.push([
          names[index],
          `${latency} ms`,
          `${ms.toFixed(1)} ms`,
          `${(ms / results[0].ms).toFixed(2)}×`,
          `${requests}`,
          `${points}`,
          `${megabytes.toFixed(0)} MB`,
        ]);
      }
    }
    return markdownTable(["Command", "Latency", "Median", "Ratio", "Requests", "Points", "Peak memory"], rows);
  });
}

export function scale(): Promise<string> {
  return inSandbox(async (sandbox) => {
    const pulls = [200, 2000].map((count) => pullWithThreads(sandbox, count));
    const rows: string[][] = [];
    for (const command of ["review view", "threads list"]) {
      const lines = pulls.map(({ number }) => [LAUNCHER, ...command.split(" "), String(number)]);
      for (const latency of LATENCIES_MS) {
        sandbox.github.latencyMs = latency;
        const [small, large] = await measureInTurn(sandbox, lines, 5);
        const trips = latency > 0 ? ` in ${large.roundTrips} round trips` : "";
        rows.push([
          `\`${command}\``,
          `${latency} ms`,
          `${small.ms.toFixed(0)} ms`,
          `${large.ms.toFixed(0)} ms`,
          `${(large.ms / small.ms).toFixed(1)}×`,
          `${large.requests}${trips}`,
          `${large.megabytes.toFixed(0)} MB`,
        ]);
      }
    }
    return markdownTable(
      ["Command", "Latency", "200 threads", "2,000 threads", "Ratio", "Requests", "Peak memory"],
      rows,
    );
  });
}
