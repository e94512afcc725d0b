import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root";

/** What packages carry inside them without a notice of their own: name, licence, holders, and where the terms are. */
const INSIDE: Record<string, [name: string, licence: string, holders: string, repository: string][]> = {
  "jq-wasm": [
    ["jq", "MIT", "2012 Stephen Dolan", "jqlang/jq"],
    ["dtoa.c, by David M. Gay", "dtoa", "1991, 2000, 2001 Lucent Technologies", "jqlang/jq"],
    ["decNumber", "ICU", "International Business Machines Corporation and others", "jqlang/jq"],
    ["Oniguruma", "BSD-2-Clause", "K.Kosako", "kkos/oniguruma"],
  ],
  "@vscode/tree-sitter-wasm": Object.entries({
    "c-sharp": "2014-2023 Max Brunsfeld, Damien Guard, Amaan Qureshi, and contributors",
    cpp: "2014 Max Brunsfeld",
    go: "2014 Max Brunsfeld",
    java: "2017 Ayman Nadeem",
    javascript: "2014 Max Brunsfeld",
    php: "2017 Josh Vera, GitHub; 2019 Max Brunsfeld, Amaan Qureshi, Christian Frøystad, Caleb White",
    python: "2016 Max Brunsfeld",
    ruby: "2016 Rob Rix",
    rust: "2017 Maxim Sokolov",
    typescript: "2017 Max Brunsfeld",
  }).map(([language, holders]) => [`tree-sitter-${language}`, "MIT", holders, `tree-sitter/tree-sitter-${language}`]),
};

const read = (...parts: string[]) => readFileSync(join(...parts), "utf8").trim();

/** The licence notices of Bun, and of each package that has a file among the binary's `inputs`. */
export function noticesFor(inputs: readonly string[]): string {
  const folders = inputs.flatMap((path) => /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? []);
  const sections = [
    "gh prr's binaries hold the software below. Where only MIT is named, its terms are those printed for other packages.",
    `Bun ${Bun.version}\n\n${read(ROOT, "node_modules/bun-types/docs/project/license.mdx").replace(/^---.*?---\s*/s, "")}`,
    ...[...new Set(folders)].sort().map(noticeOf),
  ];
  return `${sections.join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = JSON.parse(read(folder, "package.json"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.sort().map((file) => read(folder, file));
  const inReadme = () => /^#+ Licen[cs]e.*\n+((?=.*Copyright)[\s\S]*)/m.exec(read(folder, "README.md"))?.[1];
  const byAuthor = license === "MIT" && author && `MIT. Copyright (c) ${author.name ?? author}`;
  const notice = texts.join("\n\n") || inReadme() || byAuthor;
  if (!notice) throw new Error(`${name} is in the binary, and its licence notice was not found.`);
  const inside = (INSIDE[name] ?? []).map(
    ([part, licence, holders, repository]) =>
      `It holds ${part}: ${licence}. Copyright (c) ${holders}. https://github.com/${repository}`,
  );
  return [`${name} ${version}`, notice, ...inside].join("\n\n");
}
