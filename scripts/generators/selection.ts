import {
  type ArgumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isObjectType,
  Kind,
  print,
  type SelectionSetNode,
  stripIgnoredCharacters,
} from "graphql";
import { type Connection, PAGE_ARGUMENTS } from "../../src/github/selection";

const PAGE_INFO = "pageInfo{hasNextPage endCursor}";

export interface Compiled {
  text: string;
  connections: Connection[];
}

/** Turns a selection set into minified text with its fragments inlined, and finds its paged connections. */
export class SelectionCompiler {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly fragments: Map<string, FragmentDefinitionNode>,
  ) {}

  compile(set: SelectionSetNode, parent: GraphQLCompositeType): Compiled {
    const parts = set.selections.map((node): Compiled => {
      if (node.kind === Kind.FIELD) return this.field(node, parent);
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? this.fragments.get(node.name.value) : node;
      if (!fragment) throw new Error(`Unknown fragment in ${print(node)}`);
      const type = this.schema.getType(fragment.typeCondition?.name.value ?? parent.name) as GraphQLCompositeType;
      const certain =
        type === parent || (isAbstractType(type) && isObjectType(parent) && this.schema.isSubType(type, parent));
      const inner = this.compile(fragment.selectionSet, certain ? parent : type);
      const directives = printAll(node.directives, "");
      return certain && !directives ? inner : wrapped(inner, `...on ${certain ? parent.name : type.name}${directives}`);
    });
    return {
      text: stripIgnoredCharacters(parts.map((part) => part.text).join(" ")),
      connections: parts.flatMap((part) => part.connections),
    };
  }

  private field(node: FieldNode, parent: GraphQLCompositeType): Compiled {
    const key = node.alias?.value ?? node.name.value;
    const head = (args: string): string =>
      `${node.alias ? `${key}:` : ""}${node.name.value}${args && `(${args})`}${printAll(node.directives, "")}`;
    if (!node.selectionSet) return { text: head(printAll(node.arguments, ",")), connections: [] };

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
    const body = `{${twoWay ? "totalCount " : ""}${PAGE_INFO}${inner.text}}`;
    const others = printAll(
      node.arguments.filter((argument) => !isPageSize(argument)),
      ",",
    );
    const nested = entry.connections.map((each) => ({
      ...each,
      next: `node(id:$anchor){...on ${nodeType.name}{${each.next}}}`,
    }));
    const next = head([PAGE_ARGUMENTS, others].filter(Boolean).join(",")) + body;
    return {
      text: head(printAll(node.arguments, ",")) + body,
      connections: [{ path: [key], next, twoWay: twoWay || undefined, inner: nested.length > 0 ? nested : undefined }],
    };
  }
}

function wrapped({ text, connections }: Compiled, head: string, key?: string): Compiled {
  return {
    text: `${head}{${text}}`,
    connections: connections.map((each) => ({
      ...each,
      path: key ? [key, ...each.path] : each.path,
      next: `${head}{${each.next}}`,
    })),
  };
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
