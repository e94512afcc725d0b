import { PrrError } from "../../base/errors";
import { type Document, parseDocument } from "../../input/document";
import { type Source, unfenced } from "../../input/source";
import type { ReviewDocument } from "./document";
import { isDraftFile, readDraftFile } from "./draft-file";
import { isRdjson, readRdjson } from "./rdjson";
import { isRdjsonl, readRdjsonl } from "./rdjsonl";
import { isSarif, readSarif } from "./sarif";
import { readWritten } from "./written";

const MAX_ENTRIES = 100_000;

type Format<Input> = [recognises: (input: Input) => boolean, read: (input: Input) => ReviewDocument];

const TEXT_FORMATS: Format<Source>[] = [
  [isDraftFile, readDraftFile],
  [isRdjsonl, readRdjsonl],
];

const JSON_OR_YAML_FORMATS: Format<Document>[] = [
  [isSarif, readSarif],
  [isRdjson, readRdjson],
];

/** Reads a review in whichever format its content shows. */
export async function readReview(given: Source): Promise<ReviewDocument> {
  const source = unfenced(given);
  const read = <Input>(formats: Format<Input>[], input: Input): ReviewDocument | undefined =>
    formats.find(([recognises]) => recognises(input))?.[1](input);
  let review = read(TEXT_FORMATS, source);
  if (!review) {
    const document = await parseDocument(source);
    review = read(JSON_OR_YAML_FORMATS, document) ?? readWritten(document);
  }
  if (review.entries.length <= MAX_ENTRIES) return review;
  throw new PrrError(
    "input_too_large",
    `${source.name} has over ${MAX_ENTRIES} entries.`,
    "Run the linter on the changed files only.",
  );
}
