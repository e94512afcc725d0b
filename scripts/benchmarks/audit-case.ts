import type { Sandbox } from "../stand-in/sandbox";

const FILES = 300;
const FUNCTIONS_A_FILE = 20;
const RULES = 50;

interface Language {
  extension: string;
  comment: string;
  wrap(name: string, members: string): string;
  member(name: string, statements: string[]): string;
}

const indented = (lines: string[], end = ";") => lines.map((line) => `    ${line}${end}\n`).join("");
const braces = (head: string, statements: string[], end?: string) => `  ${head} {\n${indented(statements, end)}  }\n`;
const inClass = (name: string, members: string) => `class ${name} {\n${members}}\n`;
const script = {
  comment: "//",
  wrap: inClass,
  member: (name: string, body: string[]) => braces(`${name}(order)`, body),
};
const typed = { ...script, member: (name: string, body: string[]) => braces(`public void ${name}(Order order)`, body) };

const LANGUAGES: Language[] = [
  { extension: "ts", ...script },
  { extension: "tsx", ...script },
  { extension: "js", ...script },
  { extension: "java", ...typed },
  { extension: "cs", ...typed },
  {
    extension: "py",
    comment: "#",
    wrap: (name, members) => `class ${name}:\n${members}`,
    member: (name, body) => `  def ${name}(self, order):\n${indented(body, "")}`,
  },
  {
    extension: "rb",
    comment: "#",
    wrap: (name, members) => `class ${name}\n${members}end\n`,
    member: (name, body) => `  def ${name}(order)\n${indented(body, "")}  end\n`,
  },
  {
    extension: "go",
    comment: "//",
    wrap: (_, members) => `package shop\n\n${members}`,
    member: (name, body) => braces(`func ${name}(order Order)`, body, ""),
  },
  {
    extension: "rs",
    comment: "//",
    wrap: (name, members) => `impl ${name} {\n${members}}\n`,
    member: (name, body) => braces(`fn ${name}(order: Order)`, body),
  },
  {
    extension: "swift",
    comment: "//",
    wrap: inClass,
    member: (name, body) => braces(`func ${name}(order: Order)`, body, ""),
  },
];

const CALLS = "fetch query sleep print retry unwrap encode commit acquire spawn parse render charge refund".split(" ");

/** About 200 lines, of which the change edits four functions and adds one. */
function source(file: number, changed: boolean) {
  const { comment, wrap, member } = LANGUAGES[file % LANGUAGES.length] as Language;
  const members = Array.from({ length: FUNCTIONS_A_FILE + Number(changed) }, (_, index) => {
    const statements = Array.from({ length: 6 }, (_, at) => `order.step${at}(${file}, ${index}, "item")`);
    if (changed && index % 5 === 0) statements[2] = `${CALLS[(file + index) % CALLS.length]}(order, ${file}, ${index})`;
    return `  ${comment} Handles stage ${index}.\n${member(`stage${index}`, statements)}`;
  });
  return wrap(`Service${file}`, members.join("\n"));
}

function rule(index: number) {
  const [call, other] = [CALLS[index % CALLS.length], CALLS[(index + 3) % CALLS.length]];
  const { extension } = LANGUAGES[Math.floor(index / 5)] as Language;
  const settings = [
    `focus_type: method\ngrep:\n  any: ["\\b${call}\\s*\\(", "\\b${other}\\s*\\("]`,
    `applies_to:\n  file_extensions: [".${extension}"]`,
    `violation_regex: "\\b${call}\\(order"\nviolation_message: Do not call ${call} here.`,
    `focus_type: method\nnew_code_lines_only: true\napplies_to:\n  file_patterns: ["src/**/*.${extension}"]`,
    `grep:\n  all: ["${call}", "^\\s+order\\."]\napplies_to:\n  exclude_patterns: ["**/area3/**"]`,
  ];
  const body = `Every call of \`${call}\` must be checked by its caller, and its failure reported.\n`.repeat(12);
  return `---\ndescription: Rule ${index}\n${settings[index % settings.length]}\n---\n\n${body}`;
}

/** Writes a checkout whose last commit changes 300 files, and 50 rules. Returns the arguments that plan its audit. */
export function prepareAudit(sandbox: Sandbox): string[] {
  const tree = (changed: boolean) =>
    Object.fromEntries([
      ...Array.from({ length: FILES }, (_, file) => [
        `src/area${file % 7}/service${file}.${LANGUAGES[file % LANGUAGES.length]?.extension}`,
        source(file, changed),
      ]),
      ...Array.from({ length: RULES }, (_, index) => [`code-review-rules/rule-${index}.md`, rule(index)]),
    ]);
  sandbox.commit(tree(false));
  sandbox.commit(tree(true));
  return ["audit", "plan", "--base", "HEAD~1"];
}
