import { join } from "node:path";
import { writeAtomically } from "../../base/files";
import type { Shard } from "../plan/shard";

/** The `--output` directory: every prompt and answer, and the results that `audit report` reads. */
export class Transcript {
  constructor(
    private readonly directory: string,
    private readonly shard: Shard | undefined,
  ) {}

  keep(stem: string, said: { prompt?: string; stdout: string; stderr?: string }): void {
    const write = (name: string, text: string): void =>
      writeAtomically(join(this.directory, "tasks", `${stem}.${name}`), text);
    if (said.prompt) write("prompt.md", said.prompt);
    write("answer.txt", said.stdout);
    if (said.stderr) write("stderr.txt", said.stderr);
  }

  /** Shards may share a directory. */
  keepResults(results: unknown): void {
    const name = this.shard ? `results-${this.shard.index}-of-${this.shard.count}.json` : "results.json";
    writeAtomically(join(this.directory, name), `${JSON.stringify(results)}\n`);
  }
}
