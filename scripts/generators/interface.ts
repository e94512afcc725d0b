import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ERROR_CODES } from "../../src/base/error-codes";
import { Exit } from "../../src/base/errors";
import { defineAll } from "../../src/cli/definition";
import { NOUNS } from "../../src/commands";
import { ROOT } from "../lib/root";

const SNAPSHOT = "test/interface.txt";

interface Schema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** One line for everything that a script may rely on. Lines may be added; one that goes is a break, and is refused. */
export async function generateInterface(): Promise<Record<string, string>> {
  const schemas = JSON.parse(readFileSync(join(ROOT, "src/generated/schemas.json"), "utf8"));
  const facts = new Set([
    ...Object.entries(Exit).map(([name, status]) => `exit ${status} ${name}`),
    ...Object.keys(ERROR_CODES).map((code) => `error ${code}`),
    ...(await defineAll(NOUNS)).flatMap(({ name, argument, flags }) =>
      [
        ...(argument ? [`takes ${argument.repeatable ? "arguments" : "an argument"}`] : []),
        `requires [${flags.flatMap((flag) => (flag.required ? flag.names.slice(0, 1) : []))}]`,
        ...flags.flatMap(({ names, value, repeatable }) =>
          names.map((each) => `flag ${each}${value ? " VALUE" : ""}${repeatable ? "..." : ""}`),
        ),
        ...flags.flatMap(({ names, choices }) => (choices ?? []).map((choice) => `flag ${names[0]} ${choice}`)),
        ...keys(schemas[name].output, "prints "),
        ...keys(schemas[name].input, "reads ").filter((fact) => !fact.endsWith(" always")),
      ].map((fact) => `${name}: ${fact}`),
    ),
  ]);
  const path = join(ROOT, SNAPSHOT);
  const broken = (existsSync(path) ? readFileSync(path, "utf8") : "")
    .split("\n")
    .filter((fact) => fact && !facts.has(fact));
  if (broken.length > 0)
    throw new Error(`Scripts rely on these lines of ${SNAPSHOT}, which no longer hold:\n${broken.join("\n")}`);
  return { [SNAPSHOT]: `${[...facts].join("\n")}\n` };
}

function keys(schema: Schema | undefined, path: string): string[] {
  if (!schema) return [];
  if (schema.anyOf) return schema.anyOf.flatMap((each) => keys(each, path));
  if (schema.items) return keys(schema.items, `${path}[]`);
  if (!schema.properties)
    return [schema.enum ?? schema.const ?? schema.type].flat().map((value) => `${path} ${JSON.stringify(value)}`);
  return Object.entries(schema.properties).flatMap(([key, value]) => [
    ...keys(value, `${path}.${key}`),
    ...(schema.required?.includes(key) ? [`${path}.${key} always`] : []),
  ]);
}
