// Hints are written with `gh prr`. On the way out they get the name that was run, since only that is sure to be there.

import { posix, win32 } from "node:path";
import { PrrError } from "../base/errors";
import type { System } from "../base/system";
import type { Blocks } from "./blocks";

export const USUAL_NAME = "gh prr";

// A command, not the product's name in a sentence or in the first line of a review file.
const AS_A_COMMAND = /(?<![\p{L}│] )\bgh prr(?= )/gu;
// Inside a string, JSON escapes every quote, so nobody's text can pass for these keys.
const HINT = /"hint":"(?:[^"\\]|\\.)*"/g;

/** How to start this program again from the same shell. */
export function ownName({ runAs, self: [binary = ""], env, platform }: System): string {
  if (!runAs) return USUAL_NAME;
  const path = platform === "win32" ? win32 : posix;
  const extension = /[\\/]extensions[\\/]gh-([\w-]+)[\\/][^\\/]+$/.exec(runAs)?.[1];
  if (extension) return `gh ${extension}`;
  const { dir, base } = path.parse(runAs);
  const isOnPath = (env.PATH ?? "").split(path.delimiter).some((folder) => path.join(folder, base) === runAs);
  if (dir === "" || isOnPath) return base.replace(/\.exe$/i, "");
  // On Windows, gh runs the launcher of a local clone by its own path.
  if (path.join(dir, "dist", "gh-prr") === binary && !dir.includes("node_modules")) return USUAL_NAME;
  return /^[\w./\\:@+~-]+$/.test(runAs) ? runAs : `"${runAs}"`;
}

/** For text that is all ours. */
export function withName(name: string, text: string): string {
  return name === USUAL_NAME ? text : text.replace(AS_A_COMMAND, () => name);
}

/** Changes only the values of `hint` keys. */
export function jsonWithName(name: string, json: string): string {
  return name === USUAL_NAME ? json : json.replace(HINT, (hint) => withName(JSON.stringify(name).slice(1, -1), hint));
}

/** Changes only the commands that a view offers. */
export function blocksWithName(name: string, blocks: Blocks): Blocks {
  return blocks.map((block) => {
    if (!block) return block;
    if (block.kind === "command") return { ...block, text: withName(name, block.text) };
    if (block.kind === "nested") return { ...block, blocks: blocksWithName(name, block.blocks) };
    if (block.kind !== "steps") return block;
    return { ...block, steps: block.steps.map(([label, command]) => [label, withName(name, command)]) };
  });
}

/** For a sentence, which has its commands between backticks. One that is part of `theirs` is a quotation, and stays. */
export function spansWithName(name: string, text: string, theirs = ""): string {
  return text.replace(/`(gh prr [^`]*)`/g, (span, command: string) =>
    theirs.includes(JSON.stringify(command).slice(1, -1)) ? span : withName(name, span),
  );
}

/** When an error quotes somebody's code, its details hold that too. */
export function errorWithName(name: string, error: PrrError): PrrError {
  if (name === USUAL_NAME) return error;
  const { code, message, hint, details } = error;
  const theirs = JSON.stringify(details, (key, value) => (key === "hint" || key === "message" ? undefined : value));
  const renamed = (text: string): string => spansWithName(name, text, theirs);
  const inDetails = JSON.stringify(details, (key, value) => (key === "hint" && value ? renamed(value) : value));
  return new PrrError(code, renamed(message), hint && renamed(hint), JSON.parse(inDetails));
}
