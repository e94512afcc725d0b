import { type Document, isMap, isNode, isScalar, type Scalar, visit } from "yaml";

// Valid YAML that does not mean what its author thinks.

export type Pitfall = [offset: number, message: string];

/** By key, what may follow an unquoted text. In a body, a comment set off by more than one space is taken as meant. */
const LOST_COMMENT = new Map([
  ["body", /^(?: #|\s*#\d| *#\S)/],
  ["suggestion", /^ *#/],
]);
const TEXT_KEYS = ["body", "suggestion", "match"];

export function pitfallsIn(document: Document.Parsed, text: string): Pitfall[] {
  const found: Pitfall[] = [];
  const [anchors, aliased] = [new Set<string | undefined>(), new Set<string>()];
  visit(document, {
    Value: (_, { anchor }) => void anchors.add(anchor),
    Alias(_, { source, range }, parents) {
      const at = range?.[0] ?? 0;
      aliased.add(source);
      if (!anchors.has(source)) found.push([at, `YAML reads \`*${source}\` as an alias, and nothing has that name.`]);
      if (parents.some((parent) => isNode(parent) && parent.anchor === source))
        found.push([at, `\`*${source}\` stands inside \`&${source}\`, so that would contain itself in a cycle.`]);
    },
  });
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const key of items.map((pair) => pair.key).filter(isScalar)) {
        if (seen.has(key.value)) found.push([key.range?.[0] ?? 0, `The key \`${String(key.value)}\` is given twice.`]);
        seen.add(key.value);
      }
    },
    Pair(_, { key, value }, parents) {
      if (!isScalar(key) || !isScalar(value) || !value.range) return;
      const parent = parents.at(-1);
      const likePython = key.type === "QUOTE_SINGLE" && isMap(parent) && parent.flow;
      const name = String(key.value);
      const message = (likePython && pythonPitfall(value)) || textPitfall(name, value, text, aliased);
      if (message) found.push([value.range[0], message]);
    },
  });
  return found;
}

/** What `print(review)` writes in Python is YAML too, but `None` and `\n` are then plain text. */
function pythonPitfall({ type, value }: Scalar): string | undefined {
  const escapes = type === "QUOTE_SINGLE" ? /\\[\\nrtxu]/.exec(String(value))?.[0] : undefined;
  const found = type === "PLAIN" && value === "None" ? "None" : escapes;
  return (
    found && `\`${found}\` is Python's notation, and would be posted as it stands. Write the file with json.dumps.`
  );
}

function textPitfall(key: string, scalar: Scalar, text: string, aliased: ReadonlySet<string>): string | undefined {
  if (!TEXT_KEYS.includes(key)) return undefined;
  const { anchor, type, range } = scalar;
  const [start = 0, end = 0] = range ?? [];
  if (anchor && !aliased.has(anchor)) return `YAML reads \`&${anchor}\` as an anchor, so it would be lost.`;
  if (type === "PLAIN" && LOST_COMMENT.get(key)?.test(text.slice(end, end + 80)))
    return "YAML reads the text from `#` on as a comment, so it would be lost.";
  return key === "suggestion" ? suggestionPitfall(scalar, text.slice(start, end)) : undefined;
}

function suggestionPitfall({ type, value }: Scalar, written: string): string | undefined {
  if (type === "PLAIN" && /^(?:none|nil|undefined|nan|n\/a|false)$/i.test(String(value)))
    return `\`${value}\` would be suggested as code. For no suggestion, leave the key out.`;
  if (type !== "PLAIN" && type !== "BLOCK_FOLDED") return undefined;
  const count = (code: string): number => code.split("\n").filter((line) => line.trim()).length;
  const joined = count(written) - (type === "PLAIN" ? 0 : 1) > count(String(value));
  return joined ? "YAML would join the lines of this suggestion into one. Start it with `|`." : undefined;
}
