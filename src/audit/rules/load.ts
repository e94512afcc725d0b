import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { PrrError } from "../../base/errors";
import { suggest } from "../../base/nearest";
import type { Reporter } from "../../base/system";
import type { Git } from "../../git/git";
import { describeProblem, type Problem, refuseProblems } from "../../input/problems";
import { BUILTIN } from "./builtin";
import { isInside, type RuleFile, readRuleFiles } from "./directory";
import { hasFrontMatter } from "./front-matter";
import { type ParsedRule, parseRule } from "./parse";
import type { Rule } from "./rule";

const DEFAULT_DIRECTORY = "code-review-rules";

export interface RuleChoice {
  directory?: string;
  /** The built-in rules too, although there is a directory. */
  builtin?: boolean;
  only?: string[];
}

/** What a release counts as its rules, beside the user's. */
export interface Catalogue {
  builtin: Readonly<Record<string, string>>;
  isRule(file: RuleFile): boolean;
}

const CATALOGUE: Catalogue = {
  builtin: BUILTIN,
  isRule: (file) => !(/(^|\/)readme$/i.test(file.name) && "text" in file && !hasFrontMatter(file.text)),
};

export interface RuleSet {
  rules: Rule[];
  faults: Problem[];
  doubts: Problem[];
  /** The repository paths of all the directory's rules, chosen or not. */
  paths: Set<string>;
}

type RuleEntry = Omit<ParsedRule, "rule"> & { name: string; rule?: Rule };

export async function readRules(git: Git, choice: RuleChoice, catalogue = CATALOGUE): Promise<RuleSet> {
  const { cwd } = git.system;
  const root = (await git.root()) ?? cwd;
  const top = findDirectory(cwd, root, choice.directory);
  const files = top ? readRuleFiles(top) : [];
  const own = files
    .filter(catalogue.isRule)
    .map((file) => readEntry(file, shown(cwd, file.absolutePath), [top ?? root, root]));
  if (top && own.length === 0 && !choice.builtin) {
    const message = `${shown(cwd, top)} holds no *.md file${files.length > 0 ? " but a README" : ""}.`;
    throw new PrrError("rules_invalid", message, "Add a rule, or pass --builtin.");
  }
  const builtin = Object.entries(!top || choice.builtin ? catalogue.builtin : {})
    .filter(([name]) => !own.some((entry) => entry.name === name))
    .map(([name, text]): RuleEntry => ({ name, ...parseRule(name, { name: `builtin:${name}`, text }, true) }));
  const chosen = narrowed([...own, ...builtin], choice.only);
  return {
    rules: chosen.flatMap(({ rule, faults }) => (rule && faults.length === 0 ? rule : [])),
    faults: chosen.flatMap((entry) => entry.faults),
    doubts: chosen.flatMap((entry) => entry.doubts),
    paths: new Set(files.map((file) => relative(root, file.absolutePath).replaceAll("\\", "/"))),
  };
}

/** The rules for an audit, which does not start with one that is faulty. */
export async function loadRules(git: Git, reporter: Reporter, choice: RuleChoice): Promise<RuleSet> {
  const set = await readRules(git, choice);
  refuseProblems(set.faults, "Correct the rule files; `gh prr rules check` checks them.", "rules_invalid");
  for (const doubt of set.doubts) reporter.warn("notice", describeProblem(doubt));
  return set;
}

function findDirectory(cwd: string, root: string, given: string | undefined): string | undefined {
  const places =
    given === undefined ? [cwd, root].map((place) => join(place, DEFAULT_DIRECTORY)) : [resolve(cwd, given)];
  const top = places.find((place) => existsSync(place));
  if (top === undefined && given === undefined) return undefined;
  if (top === undefined || !statSync(top).isDirectory()) {
    const hint = "Pass --rules a directory of *.md rules, and --only to choose among them.";
    throw new PrrError("file_unreadable", `${given ?? DEFAULT_DIRECTORY} is not a directory.`, hint);
  }
  if (isInside(root, top) && !isInside(realpathSync(root), realpathSync(top))) {
    const message = `${shown(cwd, top)} is a link that leads out of the checkout.`;
    throw new PrrError("rules_invalid", message, "If you mean it, pass --rules the directory that it points to.");
  }
  return top;
}

function shown(cwd: string, path: string): string {
  return isInside(dirname(cwd), path) ? relative(cwd, path) || "." : path;
}

function readEntry(file: RuleFile, label: string, scriptBases: readonly string[]): RuleEntry {
  const { name } = file;
  if ("fault" in file) return { name, faults: [{ file: label, ...file.fault }], doubts: [] };
  const { rule, faults, doubts } = parseRule(name, { name: label, text: file.text });
  const { check } = rule;
  if (check.kind !== "script") return { name, rule, faults, doubts };
  // PRRadar has looked for scripts in the rules directory and, earlier, at the top of the repository.
  const places = [...scriptBases, dirname(file.absolutePath)].map((base) => resolve(base, check.path));
  const path = places.find((place) => existsSync(place));
  if (!path) {
    const file_line = file.text.split("\n").findIndex((line) => line.includes("violation_script")) + 1;
    const hint = "Give its path from the rules directory.";
    doubts.push({ file: label, file_line, message: `The script ${check.path} does not exist.`, hint });
  }
  return { name, rule: { ...rule, check: { kind: "script", path: path ?? places[0] ?? "" } }, faults, doubts };
}

/** A name chooses that rule, or every rule in the folder of that name. */
function narrowed(entries: readonly RuleEntry[], only: readonly string[] | undefined): readonly RuleEntry[] {
  if (!only?.length) return entries;
  const chosen = only.flatMap((given) => {
    const wanted = given.replace(/\.md$|\/$/i, "");
    const found = entries.filter(({ name }) => name === wanted || name.startsWith(`${wanted}/`));
    if (found.length > 0) return found;
    const names = entries.map(({ name }) => name);
    const nested = names.filter((name) => name.endsWith(`/${wanted}`));
    const hint = Object.hasOwn(BUILTIN, wanted)
      ? "Add --builtin."
      : suggest(wanted, nested.length > 0 ? nested : names);
    throw new PrrError("usage", `--only: there is no rule "${given}".`, hint);
  });
  return entries.filter((entry) => chosen.includes(entry));
}
