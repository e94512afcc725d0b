import { basename, join, resolve } from "node:path";
import { countTokens } from "gpt-tokenizer";
import { placeLabel } from "../../src/base/text";
import { explainFailure } from "../../src/checks/log/excerpt";
import { readSteps } from "../../src/checks/log/read";
import { median } from "../benchmarks/measure";
import { readJsonLines } from "../lib/json-lines";
import { markdownTable } from "../lib/table";
import { loadLog, type Pointer } from "./pointers";

/** What the command prints around the excerpts, so that it counts too. */
const JOB = {
  id: "CR_kwDOAbCdEf8AAAAKx1y2zA",
  name: "test",
  url: "https://github.com/acme/shop/actions/runs/1234567890/job/2345678901",
};

async function score(log: Buffer, { repo, path, cause, where }: Pointer) {
  const digest = explainFailure(await readSteps([log]));
  const text = digest.excerpts.map((excerpt) => excerpt.text).join("\n");
  const places = digest.excerpts.flatMap(({ path, line }) => (path ? [path, placeLabel(path, line)] : []));
  const missed = cause.filter((words) => !text.includes(words));
  const isPlaced = places.some((place) => `/${place}`.endsWith(`/${where}`));
  if (where && !isPlaced) console.error(`${repo} ${path}: no place ${where}`);
  for (const words of missed) console.error(`${repo} ${path}: no cause "${words}"`);
  const tokens = countTokens(JSON.stringify([{ ...JOB, ...digest }]), { disallowedSpecial: new Set() });
  return { isExplained: missed.length === 0, where, isPlaced, tokens };
}

const [cwd = "", directory, ...named] = Bun.argv.slice(2);
if (!directory) throw new Error("Name the directory that holds the logs.");
const files =
  named.length > 0
    ? named.map((file) => resolve(cwd, file))
    : [...new Bun.Glob("*.jsonl").scanSync(import.meta.dir)].sort().map((file) => join(import.meta.dir, file));

const rows: string[][] = [];
for (const file of files) {
  const pointers = readJsonLines<Pointer>(file);
  const scores = [];
  for (const pointer of pointers) {
    const log = loadLog(resolve(cwd, directory), pointer);
    if (log) scores.push(await score(log, pointer));
    else console.error(`Skipped, not there: ${pointer.repo} ${pointer.commit}:${pointer.path}`);
  }
  const placed = scores.filter(({ where }) => where);
  const tokens = scores.map((each) => each.tokens);
  rows.push([
    basename(file, ".jsonl"),
    `${scores.length} of ${pointers.length}`,
    `${scores.filter(({ isExplained }) => isExplained).length} of ${scores.length}`,
    `${placed.filter(({ isPlaced }) => isPlaced).length} of ${placed.length}`,
    String(median(tokens) ?? ""),
    String(Math.max(0, ...tokens)),
  ]);
}
console.log(markdownTable(["Set", "Logs read", "Causes", "Places", "Median tokens", "Most tokens"], rows));
