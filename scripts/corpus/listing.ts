import { countTokens } from "gpt-tokenizer";
import { Cli } from "../../test/support/cli";
import { loadCapture } from "../stand-in/capture";

/** Runs `feedback list` on a captured pull request, and compares it with the capture and with `review view`. */
export async function measureListing(folder: string) {
  const cli = await new Cli().start();
  try {
    const pull = loadCapture(cli.repository, folder);
    const run = async (command: string) => {
      const { stdout, json } = await cli.prr(command, "42");
      return { json, tokens: countTokens(stdout, { disallowedSpecial: new Set() }) };
    };
    const [raw, list, brief, all] = [
      await run("review view"),
      await run("feedback list"),
      await run("feedback list --brief"),
      await run("feedback list --all"),
    ];
    const idsIn = ({ items }: { items: { id: string; duplicates?: string[] }[] }): string[] =>
      items.flatMap(({ id, duplicates = [] }) => [id, ...duplicates]);
    const listed = new Set(idsIn(list.json));
    // What the bots themselves announce, counted without the product's readers.
    const heading =
      /(?:Outside diff range|Duplicate|Nitpick|Minor|Major|Critical) comments \((\d+)\)|(?:failed to post|low confidence|Suppressed comments) \((\d+)\)/g;
    const announced = (body: string) => [...body.matchAll(heading)].reduce((sum, [, a, b]) => sum + Number(a ?? b), 0);
    const found = (id: string) => [...listed].filter((each) => each.startsWith(`${id}.`)).length;
    return {
      threads: { listed: pull.threads.filter(({ id }) => listed.has(id)).length, total: pull.threads.length },
      buried: {
        listed: pull.reviews.reduce((sum, { id, body }) => sum + Math.min(found(id), announced(body)), 0),
        total: pull.reviews.reduce((sum, { body }) => sum + announced(body), 0),
      },
      unaccounted:
        idsIn(all.json).length - listed.size - (list.json.omitted?.noise ?? 0) - (list.json.omitted?.resolved ?? 0),
      tokens: { raw: raw.tokens, list: list.tokens, brief: brief.tokens },
    };
  } finally {
    cli.close();
  }
}
