import {
  type ArgumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  type InlineFragmentNode,
  isAbstractType,
  isObjectType,
  Kind,
  print,
  type SelectionSetNode,
  stripIgnoredCharacters,
} from "graphql";
import { type Connection, optionalField } from "../../src/github/selection";

/** Ours, never sent: the field is left out for a host whose schema lacks it. */
export const IF_SUPPORTED = "ifSupported";
/** The fragment through which every body is asked for. */
export const WORDS = "Words";

const PAGES = {
  forward: { arguments: "first:$size,after:$cursor", info: "pageInfo{hasNextPage endCursor}" },
  backward: { arguments: "last:$size,before:$cursor", info: "pageInfo{hasPreviousPage startCursor}" },
};

export interface Compiled {
  text: string;
  connections: Connection[];
  /** It holds the `Words` fragment, at any depth. */
  words: boolean;
}

/** Turns a selection set into minified text with its fragments inlined, and finds its paged connections. */
export class SelectionCompiler {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly fragments: Map<string, FragmentDefinitionNode>,
  ) {}

  compile(set: SelectionSetNode, parent: GraphQLCompositeType): Compiled {
    const parts = set.selections.map((node) =>
      node.kind === Kind.FIELD ? this.maybeOptional(node, parent) : this.fragment(node, parent),
    );
    return {
      text: parts.map((part) => part.text).join(" "),
      connections: parts.flatMap((part) => part.connections),
      words: parts.some((part) => part.words),
    };
  }

  private fragment(node: FragmentSpreadNode | InlineFragmentNode, parent: GraphQLCompositeType): Compiled {
    const name = node.kind === Kind.FRAGMENT_SPREAD ? node.name.value : undefined;
    const fragment = node.kind === Kind.FRAGMENT_SPREAD ? this.fragments.get(node.name.value) : node;
    if (!fragment) throw new Error(`Unknown fragment in ${print(node)}`);
    const type = this.schema.getType(fragment.typeCondition?.name.value ?? parent.name) as GraphQLCompositeType;
    // An interface's fragment may hold parts for its other types, which would be invalid once inlined.
    if (isObjectType(type) && isObjectType(parent) && type !== parent)
      return { text: "", connections: [], words: false };
    const certain =
      type === parent || (isAbstractType(type) && isObjectType(parent) && this.schema.isSubType(type, parent));
    const inner = this.compile(fragment.selectionSet, certain ? parent : type);
    inner.words ||= name === WORDS;
    const directives = printAll(node.directives, "");
    return certain && !directives ? inner : wrapped(inner, `...on ${certain ? parent.name : type.name}${directives}`);
  }

  private maybeOptional(node: FieldNode, parent: GraphQLCompositeType): Compiled {
    const directives = node.directives?.filter(({ name }) => name.value !== IF_SUPPORTED);
    const field = this.field({ ...node, directives }, parent);
    if (directives?.length === node.directives?.length) return field;
    return { ...field, text: optionalField(`${parent.name}.${node.name.value}`, field.text) };
  }

  private field(node: FieldNode, parent: GraphQLCompositeType): Compiled {
    const key = node.alias?.value ?? node.name.value;
    const head = (args: string): string =>
      `${node.alias ? `${key}:` : ""}${node.name.value}${args && `(${args})`}${printAll(node.directives, "")}`;
    if (!node.selectionSet) return { text: head(printAll(node.arguments, ",")), connections: [], words: false };

    const type = fieldType(parent, node.name.value);
    const inner = this.compile(node.selectionSet, type);
    if (!node.arguments?.some(isPageSize)) return wrapped(inner, head(printAll(node.arguments, ",")), key);

    const nodes = node.selectionSet.selections.find(
      (each) => each.kind === Kind.FIELD && each.name.value === "nodes",
    ) as FieldNode;
    const nodeType = fieldType(type, "nodes");
    const entry = this.compile(nodes.selectionSet as SelectionSetNode, nodeType);
    if (entry.connections.length > 0 && !/\bid\b/.test(entry.text))
      throw new Error(`${key}: nodes that hold paged connections need an id.`);
    const twoWay = /^id\b/.test(entry.text);
    const body = (direction: keyof typeof PAGES): string =>
      `{${twoWay ? "totalCount " : ""}${PAGES[direction].info}${inner.text}}`;
    const others = printAll(
      node.arguments.filter((argument) => !isPageSize(argument)),
      ",",
    );
    const page = (direction: keyof typeof PAGES): string =>
      head([PAGES[direction].arguments, others].filter(Boolean).join(",")) + body(direction);
    const nested = entry.connections.map((each) => within(within(each, `...on ${nodeType.name}`), "node(id:$anchor)"));
    const connection = {
      path: [key],
      forward: page("forward"),
      backward: twoWay ? page("backward") : undefined,
      inner: nested.length > 0 ? nested : undefined,
    };
    return {
      text: head(printAll(node.arguments, ",")) + body("forward"),
      connections: [connection],
      words: inner.words,
    };
  }
}

function wrapped({ text, connections, words }: Compiled, head: string, key?: string): Compiled {
  return {
    text: `${head}{${text}}`,
    connections: connections.map((each) => ({ ...within(each, head), path: key ? [key, ...each.path] : each.path })),
    words,
  };
}

function within(connection: Connection, head: string): Connection {
  const { forward, backward } = connection;
  return { ...connection, forward: `${head}{${forward}}`, backward: backward && `${head}{${backward}}` };
}

function isPageSize({ name, value }: ArgumentNode): boolean {
  return name.value === "first" && value.kind === Kind.VARIABLE && value.name.value === "size";
}

function fieldType(parent: GraphQLCompositeType, name: string): GraphQLCompositeType {
  return getNamedType((parent as GraphQLObjectType).getFields()[name]?.type) as GraphQLCompositeType;
}

function printAll(nodes: readonly Parameters<typeof print>[0][] | undefined, separator: string): string {
  return (nodes ?? []).map((node) => stripIgnoredCharacters(print(node))).join(separator);
}
