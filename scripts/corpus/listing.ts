import { countTokens } from "gpt-tokenizer";
import { Refs } from "../../src/base/ref";
import { CodeMask } from "../../src/markdown/code-mask";
import { Cli } from "../../test/support/cli";
import { loadCapture } from "../stand-in/capture";

const tokensIn = (text: string) => countTokens(text, { disallowedSpecial: new Set() });

/** How many words of each open item's prose stand under that item in the compact list. A bot's unsure post is cut on purpose. */
function wordsKept(
  items: { id: string; body?: string; answered?: true; addressed?: true; unsure?: true; bot?: true }[],
  compact: string,
) {
  const wordsIn = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const refs = new Refs(items.map(({ id }) => id));
  const shown = compact.split(/^(?=\[[a-z]+\] )/m);
  const kept = items.flatMap(({ id, body = "", answered, addressed, unsure, bot }) => {
    if (answered || addressed || (unsure && bot)) return [];
    const mask = new CodeMask();
    const there = new Set(wordsIn(shown.find((entry) => entry.startsWith(`[${refs.of(id)}`)) ?? ""));
    return wordsIn(mask.show(mask.replaceFences(mask.hide(body), () => ""))).map((word) => there.has(word));
  });
  return { listed: kept.filter(Boolean).length, total: kept.length };
}

/** Runs `feedback list` on a captured pull request, and compares it with the capture and with `review view`. */
export async function measureListing(folder: string) {
  const cli = await new Cli().start();
  try {
    const pull = loadCapture(cli.repository, folder);
    const run = async (command: string) => {
      const { stdout, json } = await cli.prr(command, "42");
      return { json, tokens: tokensIn(stdout) };
    };
    const [raw, list, brief, all] = [
      await run("review view"),
      await run("feedback list"),
      await run("feedback list --brief"),
      await run("feedback list --all"),
    ];
    const compact = (await cli.prr("feedback list 42 --format compact")).stdout;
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
      tokens: { raw: raw.tokens, list: list.tokens, brief: brief.tokens, compact: tokensIn(compact) },
      compact: {
        items: { listed: compact.match(/^\[[a-z]+\] /gm)?.length ?? 0, total: list.json.items.length },
        words: wordsKept(list.json.items, compact),
      },
    };
  } finally {
    cli.close();
  }
}
