import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { markdownTable } from "../lib/table";
import { labelledTables } from "./labelled";
import { measureListing } from "./listing";
import { checkMarkers } from "./markers";
import { sortingReport } from "./sorting";

const [corpus = "", labelledFiles] = Bun.argv.slice(2);
const markers = Object.entries(await checkMarkers(corpus));
console.log(
  markdownTable(
    ["Stated in the comment", "Read correctly"],
    markers.map(([name, { right, total }]) => [name, `${right} of ${total}`]),
  ),
);

const rows: string[][] = [];
for (const name of readdirSync(join(corpus, "prs")).sort()) {
  const { threads, buried, tokens, compact } = await measureListing(join(corpus, "prs", name));
  const share = (count: number) => `${count.toLocaleString("en")} (${(count / tokens.raw).toFixed(2)}×)`;
  rows.push([
    name,
    `${threads.listed} of ${threads.total}`,
    `${buried.listed} of ${buried.total}`,
    tokens.raw.toLocaleString("en"),
    share(tokens.list),
    share(tokens.brief),
    share(tokens.compact),
    `${compact.items.listed} of ${compact.items.total}`,
    `${((100 * compact.words.listed) / compact.words.total).toFixed(1)}%`,
  ]);
}
console.log(
  `\n${markdownTable(["Pull request", "Open threads", "Buried findings", "`review view`", "`feedback list`", "`--brief`", "`--format compact`", "Its items", "Its words of prose"], rows)}`,
);

const labels = join(corpus, "labelled");
if (labelledFiles && existsSync(labelledFiles) && existsSync(labels)) {
  console.log(`\n${await labelledTables(labels, labelledFiles)}`);
  console.log(`\n${sortingReport(join(import.meta.dir, "held-out.jsonl"), labelledFiles)}`);
} else console.log("\nSkipped the labelled posts: name the folder that holds their files as the second argument.");
