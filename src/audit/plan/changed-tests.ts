import { posix } from "node:path";
import { unique } from "../../base/lists";
import { clip } from "../../base/text";
import { isRemoved, rowsOf } from "../../diff/model";
import type { ChangedFile } from "../change/files";
import { isTest, languageOf } from "../change/languages";
import type { Attachment } from "./listing";

const MAX_CHARACTERS_A_TEST = 8000;
const TESTS_A_FILE = 3;
const MAX_CHARACTERS_A_BUNDLE = 48_000;
const MAX_NAMED = 30;

export interface TestBackground {
  /** The changed parts of tests. */
  related: Attachment[];
  others: string[];
}

/** The tests that a change touches. */
export class ChangedTests {
  private readonly tests: Attachment[];

  constructor(
    files: readonly ChangedFile[],
    private readonly canTest = (test: string, source: string): boolean => languageOf(test) === languageOf(source),
  ) {
    this.tests = files
      .filter(({ diff }) => isTest(diff.path))
      .map(({ diff }) => {
        const lines = rowsOf(diff).flatMap((row) => (isRemoved(row) ? [] : row.text));
        return { path: diff.path, text: lines.join("\n") };
      });
  }

  forFile(path: string): TestBackground {
    return this.showing(this.relatedTo(path).slice(0, TESTS_A_FILE), MAX_CHARACTERS_A_TEST);
  }

  /** The related tests first, then the others in the same languages, while there is room. */
  forBundle(paths: readonly string[]): TestBackground {
    const related = paths.flatMap((path) => this.relatedTo(path));
    const rest = this.tests.filter((test) => paths.some((path) => this.canTest(test.path, path)));
    return this.fitting([...related, ...rest], paths);
  }

  /** Only the closest tests of `paths` that are not `shown` already, since the other tasks hold the rest. */
  forGroup(paths: readonly string[], shown: readonly string[]): TestBackground {
    const closest = paths.flatMap((path) => this.relatedTo(path).slice(0, TESTS_A_FILE));
    return this.fitting(closest, shown);
  }

  private fitting(candidates: readonly Attachment[], shown: readonly string[]): TestBackground {
    let room = MAX_CHARACTERS_A_BUNDLE;
    const fitting = unique(candidates).filter(({ path, text }) => {
      if (shown.includes(path) || room <= 0) return false;
      room -= text.length;
      return true;
    });
    return this.showing(fitting, MAX_CHARACTERS_A_BUNDLE / 2);
  }

  /** Those that share the file's name, then those that mention it. */
  private relatedTo(path: string): Attachment[] {
    const stem = posix.parse(path).name.toLowerCase();
    const mention = new RegExp(`\\b${RegExp.escape(stem)}\\b`, "i");
    const tests = this.tests.filter((test) => this.canTest(test.path, path));
    const named = tests.filter((test) => posix.basename(test.path).toLowerCase().includes(stem));
    return unique([...named, ...tests.filter((test) => mention.test(test.text))]);
  }

  private showing(related: readonly Attachment[], limit: number): TestBackground {
    return {
      related: related.map((test) => ({ ...test, text: clip(test.text, limit) })),
      others: this.tests.flatMap((test) => (related.includes(test) ? [] : test.path)).slice(0, MAX_NAMED),
    };
  }
}
