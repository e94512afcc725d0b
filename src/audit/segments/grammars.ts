import csharp from "@vscode/tree-sitter-wasm/wasm/tree-sitter-c-sharp.wasm" with { type: "file" };
import cpp from "@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm" with { type: "file" };
import go from "@vscode/tree-sitter-wasm/wasm/tree-sitter-go.wasm" with { type: "file" };
import java from "@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm" with { type: "file" };
import javascript from "@vscode/tree-sitter-wasm/wasm/tree-sitter-javascript.wasm" with { type: "file" };
import php from "@vscode/tree-sitter-wasm/wasm/tree-sitter-php.wasm" with { type: "file" };
import python from "@vscode/tree-sitter-wasm/wasm/tree-sitter-python.wasm" with { type: "file" };
import ruby from "@vscode/tree-sitter-wasm/wasm/tree-sitter-ruby.wasm" with { type: "file" };
import rust from "@vscode/tree-sitter-wasm/wasm/tree-sitter-rust.wasm" with { type: "file" };
import tsx from "@vscode/tree-sitter-wasm/wasm/tree-sitter-tsx.wasm" with { type: "file" };
import typescript from "@vscode/tree-sitter-wasm/wasm/tree-sitter-typescript.wasm" with { type: "file" };

/** A language, and what its syntax tree calls the things that segments are cut along. */
export interface Grammar {
  files: RegExp;
  wasm: string;
  functions: string[];
  types: string[];
  comments: string[];
}

const SCRIPT = {
  functions: [
    "function_declaration",
    "generator_function_declaration",
    "method_definition",
    "function_expression",
    "generator_function",
    "arrow_function",
  ],
  types: [
    "class_declaration",
    "abstract_class_declaration",
    "class",
    "interface_declaration",
    "type_alias_declaration",
    "enum_declaration",
  ],
  comments: ["comment"],
};
const DECLARED_TYPES = ["class_declaration", "interface_declaration", "enum_declaration", "record_declaration"];

const GRAMMARS: Grammar[] = [
  { files: /\.[mc]?ts$/i, wasm: typescript, ...SCRIPT },
  { files: /\.tsx$/i, wasm: tsx, ...SCRIPT },
  { files: /\.([mc]?js|jsx)$/i, wasm: javascript, ...SCRIPT },
  {
    files: /\.py[iw]?$/i,
    wasm: python,
    functions: ["function_definition"],
    types: ["class_definition"],
    // Only a string that stands alone counts: a doc string.
    comments: ["comment", "string"],
  },
  {
    files: /\.go$/i,
    wasm: go,
    functions: ["function_declaration", "method_declaration", "func_literal"],
    types: ["type_spec", "type_alias"],
    comments: ["comment"],
  },
  {
    files: /\.rs$/i,
    wasm: rust,
    functions: ["function_item", "macro_definition"],
    types: ["struct_item", "enum_item", "union_item", "trait_item", "impl_item", "type_item"],
    comments: ["line_comment", "block_comment"],
  },
  {
    files: /\.java$/i,
    wasm: java,
    functions: ["method_declaration", "constructor_declaration", "compact_constructor_declaration"],
    types: [...DECLARED_TYPES, "annotation_type_declaration"],
    comments: ["line_comment", "block_comment"],
  },
  {
    files: /\.(rb|rake|gemspec)$|(^|\/)Rakefile$/i,
    wasm: ruby,
    functions: ["method", "singleton_method"],
    types: ["class", "module"],
    comments: ["comment"],
  },
  {
    files: /\.cs$/i,
    wasm: csharp,
    functions: [
      "method_declaration",
      "constructor_declaration",
      "destructor_declaration",
      "operator_declaration",
      "indexer_declaration",
      "local_function_statement",
    ],
    types: [...DECLARED_TYPES, "struct_declaration", "delegate_declaration"],
    comments: ["comment"],
  },
  {
    // The C++ grammar reads C too.
    files: /\.([ch](pp|xx|\+\+)?|cc|hh|ipp|inl)$/i,
    wasm: cpp,
    functions: ["function_definition"],
    types: ["class_specifier", "struct_specifier", "union_specifier", "enum_specifier"],
    comments: ["comment"],
  },
  {
    files: /\.php$/i,
    wasm: php,
    functions: ["function_definition", "method_declaration"],
    types: ["class_declaration", "interface_declaration", "trait_declaration", "enum_declaration"],
    comments: ["comment"],
  },
];

export function grammarFor(path: string): Grammar | undefined {
  return GRAMMARS.find((grammar) => grammar.files.test(path));
}
