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

/** A field that is a connection or has a condition. No other bears on a request's size. */
interface SizedField {
  field: FieldNode;
  isConnection: boolean;
  inner: SizedField[];
}

// Walking a document takes longer than running it, and the same few are sent again and again.
const outlines = new WeakMap<DocumentNode, ReturnType<typeof outlineOf>>();

function outlineOf(schema: GraphQLSchema, document: DocumentNode) {
  const info = new TypeInfo(schema);
  const defaults: Record<string, unknown> = {};
  const levels: SizedField[][] = [[]];
  const visitor = visitWithTypeInfo(info, {
    VariableDefinition({ variable, defaultValue }) {
      if (defaultValue) defaults[variable.name.value] ??= valueFromASTUntyped(defaultValue);
    },
    Field: {
      enter: () => void levels.push([]),
      leave(field) {
        const inner = levels.pop() ?? [];
        const isConnection = Boolean(getNamedType(info.getType())?.name.endsWith("Connection"));
        levels.at(-1)?.push(...(isConnection || field.directives?.length ? [{ field, isConnection, inner }] : inner));
      },
    },
  });
  visit(document, visitor);
  return { defaults, fields: levels[0] };
}

/** What a request may return and what it costs, assuming full pages. Throws where GitHub would refuse it unread. */
export function measure(schema: GraphQLSchema, document: DocumentNode, given: Record<string, unknown>) {
  const outline = outlines.get(document) ?? outlineOf(schema, document);
  outlines.set(document, outline);
  const variables = { ...given };
  for (const [name, value] of Object.entries(outline.defaults)) variables[name] ??= value;
  let [nodes, fetches, largestPage] = [0, 0, 0];
  const count = ({ field, isConnection, inner }: SizedField, parents: number) => {
    const value = (name: string, from = field.arguments) => {
      const argument = from?.find((each) => each.name.value === name);
      return argument && valueFromASTUntyped(argument.value, variables);
    };
    const skipped = field.directives?.some((each) => value("if", each.arguments) === (each.name.value === "skip"));
    const outer = skipped ? 0 : parents;
    const size = isConnection ? ((value("first") ?? value("last")) as number | undefined) : undefined;
    if (isConnection) {
      checkPageSize(field, size);
      nodes += outer * (size ?? 0);
      fetches += outer;
      largestPage = Math.max(largestPage, size ?? 0);
    }
    for (const each of inner) count(each, outer * (size ?? 1));
  };
  for (const each of outline.fields) count(each, 1);
  if (nodes > MAX_NODES)
    throw new Refusal(
      "MAX_NODE_LIMIT_EXCEEDED",
      `This query requests up to ${nodes} possible nodes which exceeds the maximum limit of 500,000.`,
    );
  return { nodes, largestPage, cost: Math.max(1, Math.round(fetches / 100)) };
}
