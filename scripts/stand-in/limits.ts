import {
  type DocumentNode,
  type FieldNode,
  type GraphQLSchema,
  getNamedType,
  TypeInfo,
  valueFromASTUntyped,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { Refusal } from "./errors";

const MAX_NODES = 500_000;

function checkPageSize({ name: { value: name }, selectionSet }: FieldNode, size: number | undefined) {
  const onlyCounts = selectionSet?.selections.every((each) => "name" in each && each.name.value === "totalCount");
  if (size == null && !onlyCounts)
    throw new Refusal(
      "MISSING_PAGINATION_BOUNDARIES",
      `You must provide a \`first\` or \`last\` value to properly paginate the \`${name}\` connection.`,
    );
  if (size != null && (size < 1 || size > 100))
    throw new Refusal(
      "EXCESSIVE_PAGINATION",
      `Requesting ${size} records on the \`${name}\` connection exceeds the limit of 100 records.`,
    );
}

/** What a request may return and what it costs, assuming full pages. Throws where GitHub would refuse it unread. */
export function measure(schema: GraphQLSchema, document: DocumentNode, given: Record<string, unknown>) {
  const variables = { ...given };
  const info = new TypeInfo(schema);
  const sizes: number[] = [];
  let [nodes, fetches, largestPage] = [0, 0, 0];
  const visitor = visitWithTypeInfo(info, {
    VariableDefinition({ variable, defaultValue }) {
      if (defaultValue) variables[variable.name.value] ??= valueFromASTUntyped(defaultValue);
    },
    Field: {
      enter(field) {
        const value = (name: string, from = field.arguments) => {
          const argument = from?.find((each) => each.name.value === name);
          return argument && valueFromASTUntyped(argument.value, variables);
        };
        const skipped = field.directives?.some((each) => value("if", each.arguments) === (each.name.value === "skip"));
        const outer = sizes.reduce((product, size) => product * size, skipped ? 0 : 1);
        if (!getNamedType(info.getType())?.name.endsWith("Connection")) return void sizes.push(skipped ? 0 : 1);
        const size = (value("first") ?? value("last")) as number | undefined;
        checkPageSize(field, size);
        nodes += outer * (size ?? 0);
        fetches += outer;
        largestPage = Math.max(largestPage, size ?? 0);
        sizes.push(skipped ? 0 : (size ?? 1));
      },
      leave: () => void sizes.pop(),
    },
  });
  // Operations first: their defaults hold in fragments too.
  const isFragment = ({ kind }: { kind: string }) => Number(kind === "FragmentDefinition");
  visit({ ...document, definitions: document.definitions.toSorted((a, b) => isFragment(a) - isFragment(b)) }, visitor);
  if (nodes > MAX_NODES)
    throw new Refusal(
      "MAX_NODE_LIMIT_EXCEEDED",
      `This query requests up to ${nodes} possible nodes which exceeds the maximum limit of 500,000.`,
    );
  return { nodes, largestPage, cost: Math.max(1, Math.round(fetches / 100)) };
}
