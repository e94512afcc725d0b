import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../posts";
import { functionIn, readSources, type Unit } from "../project";

/** A project's sources, and ways to tie findings to the functions that they are listed under. */
export function readProject(file: string, prelude: string) {
  const { before, after } = readSources(readFileSync(join(import.meta.dir, file), "utf8"));

  const pathOf = (name: string) => Object.keys(after).find((path) => functionIn(after[path], name)) ?? "";

  function located<T extends { topic: RegExp }, Name extends string>(byName: Record<Name, T>) {
    const entries = Object.entries<T>(byName).map(([name, each]) => {
      const path = pathOf(name);
      const topic = new RegExp(`${name}|${each.topic.source}`, "i");
      return [name, { ...each, name, path, topic, code: functionIn(after[path], name), prelude }];
    });
    return Object.fromEntries(entries) as Record<Name, T & Pick<Unit, "name" | "path" | "code">>;
  }

  const mistakes = <Name extends string>(byName: Record<Name, Omit<Unit, "name" | "path" | "code">>) => located(byName);
  const remarks = <Name extends string>(byName: Record<Name, Omit<Finding, "name" | "path">>) => located(byName);

  return { before, after, pathOf, mistakes, remarks };
}
