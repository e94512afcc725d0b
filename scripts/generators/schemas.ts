import { join, relative } from "node:path";
import { Context, createFormatter, createParser, createProgram, DEFAULT_CONFIG, ts } from "ts-json-schema-generator";
import { NOUNS } from "../../src/commands";
import { ROOT } from "../lib/root";

const DRAFT = "http://json-schema.org/draft-07/schema#";

/** Each command's JSON Schemas: from the result type of its `run`, and from its file's `Input` type, if any. */
export function generateSchemas(): Record<string, string> {
  const config = {
    ...DEFAULT_CONFIG,
    path: join(ROOT, "src/commands/*/*.ts"),
    tsconfig: join(ROOT, "tsconfig.json"),
    skipTypeCheck: true,
    expose: "none" as const,
    topRef: false,
  };
  const program = createProgram(config);
  const [parser, formatter] = [createParser(program, config), createFormatter(config)];
  const schemaOf = (node: ts.Node) => ({
    $schema: DRAFT,
    ...formatter.getDefinition(parser.createType(node, new Context())),
  });

  const schemas = Object.entries(NOUNS).flatMap(([noun, { verbs }]) =>
    Object.entries(verbs).map(([verb, load]) => {
      const path = join(ROOT, "src/commands", `${/import\("(.*?)"\)/.exec(String(load))?.[1]}.ts`);
      const statements: readonly ts.Statement[] = program.getSourceFile(path)?.statements ?? [];
      const input = statements.find((each) => ts.isTypeAliasDeclaration(each) && each.name.text === "Input");
      const output = outputType(statements.find(ts.isClassDeclaration), program.getTypeChecker());
      if (!output) throw new Error(`${relative(ROOT, path)}: the command names no output type.`);
      return [`${noun} ${verb}`.trim(), { output: schemaOf(output), input: input && schemaOf(input) }];
    }),
  );
  return { "src/generated/schemas.json": `${JSON.stringify(Object.fromEntries(schemas), null, 1)}\n` };
}

/** The type argument that the class, or the nearest class above it, gives to its base. */
function outputType(command: ts.ClassDeclaration | undefined, checker: ts.TypeChecker): ts.TypeNode | undefined {
  const base = command?.heritageClauses?.[0]?.types[0];
  return (
    base &&
    (base.typeArguments?.[0] ??
      outputType(checker.getTypeAtLocation(base).symbol.declarations?.find(ts.isClassDeclaration), checker))
  );
}
