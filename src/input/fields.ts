import { findChoice, suggest } from "../base/nearest";
import { isRecord } from "../base/record";
import type { Document, KeyPath } from "./parsed";
import type { Problem } from "./problems";

// More than these in one mapping means another kind of file, and naming them all would not help.
const MAX_UNKNOWN_KEYS = 20;

/** Reads the keys of one mapping in a document, noting each fault and carrying on, so that all are reported at once. */
export class Fields {
  private readonly record: Record<string, unknown>;
  /** False when the value was not a mapping at all. */
  readonly usable: boolean;

  constructor(
    private readonly document: Document,
    private readonly path: KeyPath,
    value: unknown,
    keys: readonly string[],
    private readonly problems: Problem[],
  ) {
    this.usable = isRecord(value);
    this.record = isRecord(value) ? value : {};
    if (!this.usable) this.fault(`Expected a mapping with the keys ${keys.join(", ")}.`);
    const unknown = Object.keys(this.record).filter((key) => !keys.includes(key));
    for (const key of unknown.slice(0, MAX_UNKNOWN_KEYS))
      this.fault(`Unknown key \`${key}\`.`, key, suggest(key, keys));
  }

  /** Names this mapping in an error. */
  get where(): Omit<Problem, "message"> {
    const { document, path } = this;
    const entry = path.map((key, at) => (typeof key === "number" ? `[${key}]` : at > 0 ? `.${key}` : key)).join("");
    const index = path.findLast((key) => typeof key === "number");
    return { file: document.name, file_line: document.lineOf(path), entry: entry || undefined, index };
  }

  fault(message: string, key?: string, hint?: string): undefined {
    const { where } = this;
    const file_line = (key === undefined ? undefined : this.document.lineOf([...this.path, key])) ?? where.file_line;
    this.problems.push({ ...where, file_line, message, hint });
  }

  has(key: string): boolean {
    return this.record[key] !== undefined && this.record[key] !== null;
  }

  /** The key is there, with nothing after it. */
  isBlank(key: string): boolean {
    const value = this.record[key];
    return value === null || (typeof value === "string" && value.trim() === "");
  }

  text(key: string): string | undefined {
    const value = this.record[key];
    if (!this.has(key)) return undefined;
    if (typeof value === "string" || typeof value === "number") return String(value);
    return this.fault(`\`${key}\` is not text.`, key, "Put it in quotes, or in a `|` block.");
  }

  dropsIndentation(key: string): boolean {
    return this.document.dropsIndentation?.([...this.path, key]) ?? false;
  }

  /** A whole number from 1 up. */
  number(key: string): number | undefined {
    if (!this.has(key)) return undefined;
    const value = this.record[key];
    const number = typeof value === "string" || typeof value === "number" ? Number(value) : Number.NaN;
    if (Number.isInteger(number) && number >= 1 && number < 2 ** 31) return number;
    return this.fault(
      `\`${key}\` is ${typeof value === "object" ? "a list or a mapping" : `"${String(value).slice(0, 40)}"`}, not a whole number from 1 up.`,
      key,
    );
  }

  boolean(key: string): boolean | undefined {
    if (!this.has(key)) return undefined;
    const value = String(this.record[key]).toLowerCase();
    if (["true", "yes", "false", "no"].includes(value)) return value === "true" || value === "yes";
    return this.fault(`\`${key}\` is neither true nor false.`, key);
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const value = this.text(key);
    if (!value) return undefined;
    return (
      findChoice(value, choices) ??
      this.fault(`\`${key}\` cannot be "${value.slice(0, 40)}".`, key, suggest(value, choices))
    );
  }

  list(key: string): unknown[] {
    const value = this.record[key];
    if (Array.isArray(value) || !this.has(key)) return Array.isArray(value) ? value : [];
    return this.fault(`\`${key}\` is not a list.`, key, "Start each entry with `- `.") ?? [];
  }
}
