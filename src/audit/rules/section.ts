import { messageOf } from "../../base/errors";
import { findChoice, suggest } from "../../base/nearest";
import { isRecord } from "../../base/record";
import type { Document } from "../../input/document";
import { Fields } from "../../input/fields";
import type { Problem } from "../../input/problems";
import { unwrap } from "../regex/literal";
import { translate } from "../regex/translate";
import type { RulePattern } from "./rule";
import { splitAtCommas } from "./scalars";

const WORDS_WITH_COMMAS = /^[\w.]+(, [\w.]+)+$/;

/** One mapping of the front matter. */
export class FrontMatterMapping {
  readonly fields: Fields;
  private readonly record: Record<string, unknown>;

  constructor(
    private readonly document: Document,
    private readonly path: string[],
    value: unknown,
    keys: readonly string[],
    private readonly faults: Problem[],
    private readonly doubts: Problem[],
  ) {
    this.record = isRecord(value) ? value : {};
    // Unknown keys are only doubts, since PRRadar passes over them.
    new Fields(document, path, this.record, keys, doubts);
    this.fields = new Fields(document, path, value ?? {}, isRecord(value) ? Object.keys(value) : keys, faults);
  }

  section(key: string, keys: readonly string[]): FrontMatterMapping {
    return new FrontMatterMapping(this.document, [key], this.record[key], keys, this.faults, this.doubts);
  }

  doubt(message: string, key: string, hint: string): void {
    this.doubts.push({ file: this.document.name, file_line: this.lineOf(key), message, hint });
  }

  lineOf(key: string, ...index: number[]): number | undefined {
    return this.document.lineOf([...this.path, key, ...index]);
  }

  /** Whether `key` holds one text or a list. */
  holdsTexts(key: string): boolean {
    return typeof this.record[key] === "string" || Array.isArray(this.record[key]);
  }

  /** A list, or a single value in its place. */
  texts(key: string): string[] {
    const items = [this.record[key] ?? []].flat();
    if (items.every((item): item is string => typeof item === "string" && item !== "")) return items;
    return this.fields.fault(`\`${key}\` is not a list of texts.`, key, "Put each entry in quotes.") ?? [];
  }

  choices<T extends string>(key: string, choices: readonly T[]): T[] {
    return this.texts(key)
      .flatMap(splitAtCommas)
      .flatMap(
        (text) =>
          findChoice(text, choices) ??
          this.fields.fault(`\`${key}\` cannot be "${text}".`, key, suggest(text, choices)) ??
          [],
      );
  }

  patterns(key: string): RulePattern[] {
    return this.texts(key).flatMap((written, index) => {
      const line = this.lineOf(key, index);
      const { regex, doubt } = unwrap(written);
      if (doubt) this.doubt(doubt.message, key, doubt.hint);
      if (key !== "violation_regex" && !Array.isArray(this.record[key]) && WORDS_WITH_COMMAS.test(written))
        this.doubt(`\`${written}\` is one regex, commas and all.`, key, "Write a list: [one, other].");
      try {
        return { ...translate(regex), written, line };
      } catch (error) {
        const message = `\`${written}\` is not a valid regex: ${messageOf(error).replace(/^Invalid regular expression: /, "")}.`;
        const hint = "Put a backslash before a symbol that stands for itself.";
        this.faults.push({ file: this.document.name, file_line: line, message, hint });
        return [];
      }
    });
  }
}
