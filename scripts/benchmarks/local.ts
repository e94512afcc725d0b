import { join } from "node:path";
import { BOTS } from "../../src/feedback/bots";
import { readPost } from "../../src/feedback/read-post";
import { HOSTILE_BODIES } from "../../test/markdown/hostile";
import { ROOT } from "../lib/root";
import { prepareAudit } from "./audit-case";
import { inSandbox, LAUNCHER, measureInTurn, median } from "./measure";

export function launcher(): Promise<string> {
  return inSandbox(async (sandbox) => {
    const binary = join(ROOT, "dist/gh-prr");
    const bare = sandbox.write("../bare", `#!/bin/sh\nexec "${binary}" "$@"\n`, 0o755);
    // As the launcher does, so that only its own work is measured.
    sandbox.env.MIMALLOC_ALLOW_THP = "1";
    const [direct, shell, launched] = await measureInTurn(
      sandbox,
      [binary, bare, LAUNCHER].map((program) => [program, "--version"]),
      201,
    );
    const extra = (ms: number) => `${(ms - direct.ms).toFixed(1)} ms`;
    return `The binary is ${Math.round(Bun.file(binary).size / 1e6)} MB and prints its version in ${direct.ms.toFixed(1)} ms. The launcher adds ${extra(launched.ms)}; a script that does nothing but exec adds ${extra(shell.ms)}.`;
  });
}

export function audit(): Promise<string> {
  return inSandbox(async (sandbox) => {
    const [{ ms, megabytes }] = await measureInTurn(sandbox, [[LAUNCHER, ...prepareAudit(sandbox)]], 5);
    return `\`audit plan\` with 50 rules over 300 changed files takes ${ms.toFixed(0)} ms and ${megabytes.toFixed(0)} MB.`;
  });
}

export async function parsing(): Promise<string> {
  const authors = [...BOTS.map(({ logins }) => logins[0]), "reviewer"];
  const timeOf = (read: () => unknown) => {
    const started = performance.now();
    read();
    return performance.now() - started;
  };
  const times = Object.entries(HOSTILE_BODIES).flatMap(([name, body]) =>
    authors.flatMap((author) =>
      (["inline", "review"] as const).map((kind) => ({
        name,
        ms: median([1, 2, 3].map(() => timeOf(() => readPost({ kind, author, bot: author !== "reviewer", body })))),
      })),
    ),
  );
  const [worst] = times.toSorted((a, b) => b.ms - a.ms);
  const count = Object.keys(HOSTILE_BODIES).length;
  return `Reading one of ${count} hostile bodies of 65,000 characters, as any bot or a person, takes ${median(times.map(({ ms }) => ms)).toFixed(1)} ms at the median and ${worst.ms.toFixed(0)} ms at worst (${worst.name}).`;
}
