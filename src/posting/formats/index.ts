import { hasCode, PrrError } from "../../base/errors";
import { isRecord } from "../../base/record";
import type { Reporter } from "../../base/system";
import { clip } from "../../base/text";
import { type Document, parseDocument } from "../../input/document";
import { MAX_ENTRIES, tooManyEntries } from "../../input/limits";
import { type Source, unfenced } from "../../input/source";
import { isAnnotatedDiff, readAnnotatedDiff } from "./annotated-diff";
import { isCheckstyle, readCheckstyle } from "./checkstyle";
import type { ReviewDocument } from "./document";
import { isEslint, readEslint } from "./eslint";
import { saysToolGaveUp } from "./linter";
import { isMessageLines, readMessageLines } from "./message-lines";
import { isPatch, readPatch } from "./patch";
import { isRdjson, readRdjson } from "./rdjson";
import { isJsonLines, readRdjsonl } from "./rdjsonl";
import { isSarif, readSarif } from "./sarif";
import { COMMENT_KEYS, REVIEW_KEYS, readWritten } from "./written";

type Reader<Input> = (input: Input, signal: AbortSignal) => ReviewDocument | Promise<ReviewDocument>;

function parsed(read: Reader<Document>): Reader<Source> {
  return async (source, signal) => read(await parseDocument(source), signal);
}

const READERS = {
  review: parsed(readWritten),
  draft: readAnnotatedDiff,
  sarif: parsed(readSarif),
  rdjson: parsed(readRdjson),
  rdjsonl: readRdjsonl,
  checkstyle: readCheckstyle,
  eslint: parsed(readEslint),
  lines: readMessageLines,
  diff: readPatch,
} satisfies Record<string, Reader<Source>>;

export type InputFormat = keyof typeof READERS;
export const INPUT_FORMATS = Object.keys(READERS) as InputFormat[];

/** In the other formats, a clean run still writes a report. */
const EMPTY_WHEN_CLEAN: readonly InputFormat[] = ["lines", "diff", "rdjsonl"];

const TAKEN_AS_CLEAN =
  "Nothing was piped in, which is taken for a linter's clean run. A tool that crashed leaves the same, so check its exit status.";

const FORMATS_READ =
  "These are read: a review in YAML or JSON, an annotated diff, SARIF 2.1, rdjson, rdjsonl, checkstyle XML, ESLint's JSON, `path:line: message` lines and a unified diff. --input-format overrules the guess.";

/** JSON, a line that starts with one of a review's keys, a YAML text block, or a code fence. */
const LIKE_A_DOCUMENT = [
  /^\s*(?:\{|\[\s*(?:[[\]{"#/]|$)|\/[/*]\s)/,
  new RegExp(
    `^(?:["']?(?:${REVIEW_KEYS.join("|")})|[ ]*- +(?:\\{ *)?["']?(?:${COMMENT_KEYS.join("|")}))["']? *:(?:\\s|$)`,
    "m",
  ),
  /^[ -]*\w+: [|>][+-]?$/m,
  /^(?:```|~~~)/m,
];

export interface ReviewReadOptions {
  format?: InputFormat;
  /** The review is to be an approval, which must not rest on silence. */
  approving?: boolean;
  signal?: AbortSignal;
  reporter?: Reporter;
}

/** Reads a review in the format that is named, or else in the one that its content shows. */
export async function readReview(given: Source, options: ReviewReadOptions = {}): Promise<ReviewDocument> {
  const { format, signal = new AbortController().signal } = options;
  const source = unfenced(given);
  if (source.text.trim() === "") {
    refuseEmpty(source, options);
    if (!format) options.reporter?.warn("notice", TAKEN_AS_CLEAN);
    return { kind: "linter", entries: [], problems: [], incomplete: "the input is empty" };
  }
  const review = await (format ? READERS[format] : readByContent)(source, signal);
  if (review.entries.length > MAX_ENTRIES) throw tooManyEntries(source.name);
  const faulty = new Set(review.problems.map(({ index }) => index));
  const foreign = review.problems.some(({ message }) => /^(?:Unknown key|Expected a mapping|`location`)/.test(message));
  if (foreign && review.entries.every((_, index) => faulty.has(index)))
    review.problems.unshift({ file: source.name, message: "It may be in another format.", hint: FORMATS_READ });
  if (options.approving && review.incomplete && review.entries.length === 0 && review.problems.length === 0)
    review.problems.push({ file: source.name, message: `It cannot back an approval: ${review.incomplete}.` });
  if (review.notice && review.problems.length === 0) options.reporter?.warn("notice", review.notice);
  if (review.kind === "linter" && review.entries.some(({ body }) => saysToolGaveUp(body)))
    review.incomplete ??= "the tool could not read a file";
  return review;
}

/** An empty pipe is most likely a linter's, and an empty file a review that was never written. */
function refuseEmpty({ name }: Source, { format, approving }: ReviewReadOptions): void {
  const refusal = (hint: string): PrrError => new PrrError("invalid_input", `${name} is empty.`, hint);
  if (!format && name !== "stdin")
    throw refusal(
      "Check the command that was to write it. For a linter that prints nothing when clean, pass --input-format lines, diff or rdjsonl.",
    );
  if (format && !EMPTY_WHEN_CLEAN.includes(format))
    throw refusal(
      `In the format ${format}, even a clean run writes something. Check the command that was to write it.`,
    );
  if (approving)
    throw refusal(
      "A linter that crashed leaves the same. Check its exit status, and approve with `gh prr review submit`.",
    );
}

async function readByContent(source: Source, signal: AbortSignal): Promise<ReviewDocument> {
  if (isAnnotatedDiff(source)) return readAnnotatedDiff(source);
  if (isJsonLines(source)) return readRdjsonl(source, signal);
  if (isCheckstyle(source)) return readCheckstyle(source, signal);
  if (isPatch(source)) return readPatch(source, signal);
  // A review's body may quote a compiler, so this comes before the search for such lines.
  if (LIKE_A_DOCUMENT.some((sign) => sign.test(source.text)))
    return readDocument(await parseDocument(source), source, signal);
  if (isMessageLines(source)) return readMessageLines(source, signal);
  const document = await parseDocument(source).catch((error: unknown) => {
    if (!hasCode(error, "invalid_input")) throw error;
  });
  if (document && typeof document.value === "object") return readDocument(document, source, signal);
  const start = clip(source.text.trimStart().split("\n", 1)[0] ?? "", 200);
  throw new PrrError(
    "invalid_input",
    `${source.name} is neither a review nor a linter's report. It starts: ${start}`,
    FORMATS_READ,
  );
}

function readDocument(document: Document, source: Source, signal: AbortSignal): ReturnType<Reader<Source>> {
  const { value } = document;
  // Read as a report, it would lose its verdict and comments.
  if (isRecord(value) && ["event", "body", "comments"].some((key) => key in value)) return readWritten(document);
  if (isSarif(document)) return readSarif(document, signal);
  if (isRdjson(document)) return readRdjson(document, signal);
  if (isEslint(document)) return readEslint(document, signal);
  // A `message` alone is more likely an API's error than a finding.
  if (!isRecord(value) || !("location" in value || "severity" in value)) return readWritten(document);
  return readRdjsonl({ name: source.name, text: JSON.stringify(value) }, signal);
}
