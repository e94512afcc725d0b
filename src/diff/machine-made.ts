// Which files no person wrote, going by their names and by `.gitattributes`.

const LOCK =
  /(^|\/)([^/]*\.(lock|lockb|lockfile)|[^/]*[-.]lock\.(json|ya?ml|hcl)|npm-shrinkwrap\.json|go\.(work\.)?sum|Package\.resolved)$/;

export function isLockFile(path: string): boolean {
  return LOCK.test(path);
}

/** `false` overrules what the name suggests. */
export type LinguistMarks = Partial<Record<"generated" | "vendored", boolean>>;

/** The `linguist-` attributes of a top-level `.gitattributes`. */
export class LinguistAttributes {
  private readonly lines: { glob: Bun.Glob; marks: LinguistMarks }[];

  constructor(gitattributes = "") {
    this.lines = gitattributes.split("\n").flatMap((line) => {
      const [pattern = "#", ...words] = line.trim().split(/\s+/);
      const marks = marksAmong(words);
      if (/^[#!]/.test(pattern) || Object.keys(marks).length === 0) return [];
      // Git has no alternatives in braces.
      const literal = pattern.replace(/[{}]/g, "\\$&");
      return { glob: new Bun.Glob(literal.includes("/") ? literal.replace(/^\//, "") : `**/${literal}`), marks };
    });
  }

  marksOf(path: string): LinguistMarks {
    return Object.assign({}, ...this.lines.filter(({ glob }) => glob.match(path)).map(({ marks }) => marks));
  }

  /** It is marked so, or it is a lock file that is not marked otherwise. */
  isGenerated(path: string): boolean {
    return this.marksOf(path).generated ?? isLockFile(path);
  }
}

function marksAmong(attributes: readonly string[]): LinguistMarks {
  const marks: LinguistMarks = {};
  for (const attribute of attributes) {
    const [, prefix, kind, value] = /^([-!])?linguist-(generated|vendored)(?:=(\w+))?$/.exec(attribute) ?? [];
    if (kind) marks[kind as keyof LinguistMarks] = prefix === "!" ? undefined : !prefix && value !== "false";
  }
  return marks;
}
