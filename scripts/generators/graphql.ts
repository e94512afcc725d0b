import { readFileSync } from "node:fs";
import { join } from "node:path";
import { codegen } from "@graphql-codegen/core";
import * as operationsPlugin from "@graphql-codegen/typescript-operations";
import {
  concatAST,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLSchema,
  Kind,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  parse,
  print,
  Source,
  specifiedRules,
  TypeInfo,
  validate,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { withoutFields } from "../../src/github/selection";
import { ROOT } from "../lib/root";
import { publishedIntrospection, schemaOf } from "../lib/schema";
import { IF_SUPPORTED, SelectionCompiler, WORDS } from "./selection";

const HEADER = "// Made by scripts/generate from the .graphql files and GitHub's schema. Do not edit.\n";
const SCALARS = { DateTime: "string", URI: "string", GitObjectID: "string", BigInt: "string", ID: "string" };
const TYPESCRIPT: Record<string, string> = { ...SCALARS, String: "string", Int: "number", Boolean: "boolean" };
// Octokit takes these as request options.
const RESERVED = /\$(query|method|url|headers|request|baseUrl|mediaType|operationName)\b/;

/** Types and ready-made text for every operation and fragment under src/, checked against the published schema. */
export async function generateGraphql(): Promise<Record<string, string>> {
  const schema = schemaOf(await publishedIntrospection());
  const paths = [...new Bun.Glob("src/**/*.graphql").scanSync(ROOT)].sort();
  const read = (edit: (text: string) => string): DocumentNode =>
    concatAST(paths.map((path) => parse(new Source(edit(readFileSync(join(ROOT, path), "utf8")), path))));
  // To the validator and the types, a field that may be left out is one with a condition.
  const document = read((text) => text.replaceAll(`@${IF_SUPPORTED}`, "@skip(if: $unsupported)"));
  // `$size` is declared when a request is sent, and fragments on PullRequest are put together then too.
  const rules = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule && rule !== NoUndefinedVariablesRule);
  const errors = validate(schema, document, rules);
  if (errors.length > 0) throw new Error(errors.join("\n\n"));

  const types = await codegen({
    filename: "types.ts",
    schema: parse("scalar Unused"),
    schemaAst: schema,
    documents: [{ document }],
    skipDocumentsValidation: true,
    config: { scalars: SCALARS, skipTypename: true, enumType: "string-literal", mergeFragmentTypes: true },
    plugins: [{ operations: {} }],
    pluginMap: { operations: operationsPlugin },
  });
  const imports = 'import type { Selection } from "../selection";\nimport type * as Types from "./types";\n\n';
  return {
    "src/github/generated/types.ts": HEADER + types,
    "src/github/generated/selections.ts": `${HEADER}${imports}${selections(
      schema,
      read((text) => text),
    ).join("\n\n")}\n`,
  };
}

function selections(schema: GraphQLSchema, document: DocumentNode): string[] {
  const definitions = document.definitions as ExecutableDefinitionNode[];
  const fragments = definitions.filter(
    (each): each is FragmentDefinitionNode => each.kind === Kind.FRAGMENT_DEFINITION,
  );
  const compiler = new SelectionCompiler(schema, new Map(fragments.map((fragment) => [fragment.name.value, fragment])));
  return definitions.map((definition) => {
    const name = definition.name?.value ?? "";
    const fragment = definition.kind === Kind.FRAGMENT_DEFINITION;
    const on = fragment ? definition.typeCondition.name.value : definition.operation === "query" ? "Query" : "Mutation";
    const { text, connections, words } = compiler.compile(
      definition.selectionSet,
      schema.getType(on) as GraphQLCompositeType,
    );
    refuseMisuse(definition, name, text);
    if (on === "Mutation" && words) throw new Error(`${name}: a mutation's answer does not pass the trust gate.`);
    const variables = variablesOf(schema, definition, text);
    const value = {
      name,
      on,
      text,
      variables,
      connections: connections.length > 0 ? connections : undefined,
      words: words || name === WORDS || undefined,
    };
    const types = fragment
      ? `Types.${name}Fragment, ${variablesType(variables)}`
      : `Types.${name}${on}, Types.${name}${on}Variables`;
    return `export const ${name}: Selection<${types}, "${on}"> = ${JSON.stringify(value)};`;
  });
}

/** An operation declares its variables. A fragment's are worked out from its text. */
function variablesOf(
  schema: GraphQLSchema,
  definition: ExecutableDefinitionNode,
  text: string,
): Record<string, string> {
  if (definition.kind !== Kind.FRAGMENT_DEFINITION)
    return Object.fromEntries(
      (definition.variableDefinitions ?? []).map((each) => [each.variable.name.value, print(each.type)]),
    );
  const fields = withoutFields({ text, types: {}, values: {} }, new Set()).text;
  return variablesIn(schema, `fragment F on ${definition.typeCondition.name.value}{${fields}}`);
}

function refuseMisuse(definition: ExecutableDefinitionNode, name: string, text: string): void {
  if (RESERVED.test(text)) throw new Error(`${name}: ${RESERVED.exec(text)?.[0]} cannot be a variable's name.`);
  visit(definition, {
    Field(field) {
      if (name !== WORDS && /^body(Text|HTML)?$/.test(field.name.value)) {
        throw new Error(`${name}: ask for a body with ...Words, so that the trust gate sees who wrote it.`);
      }
    },
  });
}

/** A fragment declares no variables, so their types come from where they are used. */
function variablesIn(schema: GraphQLSchema, fragment: string): Record<string, string> {
  const variables: Record<string, string> = {};
  const info = new TypeInfo(schema);
  const record = visitWithTypeInfo(info, {
    Variable({ name }) {
      if (name.value !== "size") variables[name.value] = String(info.getInputType());
    },
  });
  visit(parse(fragment), record);
  return variables;
}

function variablesType(variables: Record<string, string>): string {
  const members = Object.entries(variables).map(
    ([name, type]) => `${name}${type.endsWith("!") ? "" : "?"}: ${TYPESCRIPT[type.replace("!", "")]}`,
  );
  return members.length > 0 ? `{ ${members.join("; ")} }` : "object";
}
