import { Language, type Node, Parser } from "web-tree-sitter";
import runtime from "web-tree-sitter/web-tree-sitter.wasm" with { type: "file" };

// The parser reports progress every hundred steps. A count, unlike a clock, gives up alike on every machine.
const MAX_PROGRESS_REPORTS = 50_000;
const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

let started: Promise<void> | undefined;
const parsers = new Map<string, Promise<Parser>>();

/** Reads from the syntax tree of `text`; undefined when parsing takes too much work. */
export async function withTree<T>(wasm: string, text: string, read: (root: Node) => T): Promise<T | undefined> {
  const parser = await parserFor(wasm);
  let reports = 0;
  const tree = parser.parse(text, null, { progressCallback: () => ++reports > MAX_PROGRESS_REPORTS });
  try {
    return tree ? read(tree.rootNode) : undefined;
  } finally {
    tree?.delete();
    parser.reset();
  }
}

export function parserFor(wasm: string): Promise<Parser> {
  const parser = parsers.get(wasm) ?? load(wasm);
  parsers.set(wasm, parser);
  return parser;
}

async function load(wasm: string): Promise<Parser> {
  started ??= Bun.file(runtime)
    .arrayBuffer()
    .then((wasmBinary) => Parser.init({ wasmBinary }));
  const [bytes] = await Promise.all([grammarIn(wasm), started]);
  return new Parser().setLanguage(await Language.load(bytes));
}

/** A release packs its grammars. */
async function grammarIn(path: string): Promise<Uint8Array> {
  const bytes = await Bun.file(path).bytes();
  return ZSTD_MAGIC.every((byte, at) => bytes[at] === byte) ? Bun.zstdDecompressSync(bytes) : bytes;
}
