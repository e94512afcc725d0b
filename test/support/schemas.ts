import Ajv from "ajv";
import { route } from "../../src/cli/route";
import { NOUNS } from "../../src/commands";
import SCHEMAS from "../../src/generated/schemas.json";

const ajv = new Ajv({ allowUnionTypes: true, code: { optimize: false } });

export function schemaErrors(schema: object, value: unknown) {
  return ajv.validate(schema, value) ? undefined : ajv.errorsText();
}

/** Every JSON output of every test has to fit the schema that `gh prr schema` publishes. */
export function checkAgainstSchema(argv: string[], stdout: string) {
  if (!/^[[{].*\n$/.test(stdout) || argv.some((arg) => /^(--jq|-q|sarif$|--format=sarif)/.test(arg))) return;
  const found = route(argv, NOUNS);
  const errors =
    found.kind === "command" && schemaErrors(SCHEMAS[found.name as keyof typeof SCHEMAS].output, JSON.parse(stdout));
  if (errors)
    throw new Error(`The output of ${argv.join(" ")} does not fit its schema: ${errors}\n${stdout.slice(0, 2000)}`);
}
