/** A connection that is read to its end: one written with `first: $size`. */
export interface Connection {
  /** Where it sits in the result, or in one node of the enclosing connection. Lists on the way hold one entry. */
  path: string[];
  /** Asks for the page after `$cursor` and nothing else. Inside another connection, it starts at `node(id: $anchor)`. */
  forward: string;
  /** The same for the page before `$cursor`. Only where nodes have ids, by which the two directions see that they have met. */
  backward?: string;
  inner?: Connection[];
}

/** The body of an operation or a fragment, as `scripts/generate` makes it from a `.graphql` file. */
export interface Selection<Result = unknown, Variables = unknown, On extends string = string> {
  name: string;
  /** `Query`, `Mutation` or the type that the fragment is on. */
  on: On;
  text: string;
  /** GraphQL types, by name. */
  variables: Record<string, string>;
  connections?: Connection[];
  /** It asks for what somebody wrote. */
  words?: boolean;
  /** Never set: carries the generated types. */
  types?: { result: Result; variables: Variables };
}

export type Query<Result = unknown, Variables = unknown> = Selection<Result, Variables, "Query">;
export type Mutation<Result = unknown, Variables = unknown> = Selection<Result, Variables, "Mutation">;
export type ResultOf<S extends Selection> = NonNullable<S["types"]>["result"];
export type VariablesOf<S extends Selection> = NonNullable<S["types"]>["variables"];

/** One root field with its variables' types and values. */
export interface RootField {
  text: string;
  types: Record<string, string>;
  values: Record<string, unknown>;
}

export interface Request {
  name: string;
  query: string;
  variables: Record<string, unknown>;
}

const VARIABLE = /\$(\w+)/g;
const OPTIONAL_FIELD = /«([\w.]+)\|([^«»]*)»/g;

/** How `scripts/generate` writes a field marked `@ifSupported`. `name` is such as `PullRequestReview.isMinimized`. */
export function optionalField(name: string, text: string): string {
  return `«${name}|${text}»`;
}

export function hasOptionalField({ text }: RootField, name: string): boolean {
  return text.includes(`«${name}|`);
}

/** Leaves out the optional fields that the host lacks. `__typename` keeps a selection from becoming empty. */
export function withoutFields(part: RootField, lacking: ReadonlySet<string>): RootField {
  let { text } = part;
  // Optional fields can nest, and each pass replaces only the innermost ones.
  for (let before = ""; before !== text; ) {
    before = text;
    text = text.replace(OPTIONAL_FIELD, (_, name, field) => (lacking.has(name) ? " __typename " : ` ${field} `));
  }
  return { ...part, text };
}

/** Declares exactly the variables that the text uses, as GraphQL demands. `$size` is filled in when it is sent. */
export function requestOf(kind: "query" | "mutation", name: string, { text, types, values }: RootField): Request {
  const used = [...new Set(Array.from(text.matchAll(VARIABLE), (match) => match[1] ?? ""))];
  const declared = used.map((variable) => `$${variable}:${variable === "size" ? "Int!" : types[variable]}`).join(",");
  return {
    name,
    query: `${kind} ${name}${declared && `(${declared})`}{${text}}`,
    variables: Object.fromEntries(used.map((variable) => [variable, values[variable]])),
  };
}

/** The name of an operation's only root field. */
export function rootField({ text }: Selection): string {
  return /^\w+/.exec(text)?.[0] ?? "";
}

export function aliasOf(index: number): string {
  return `a${index}`;
}

/** Many root fields as one, each under `aliasOf(index)` and with variables of its own. */
export function batch(parts: readonly RootField[]): RootField {
  const joined: RootField = { text: "", types: {}, values: {} };
  for (const [index, { text, types, values }] of parts.entries()) {
    const renamed = text.replace(VARIABLE, (whole, variable: string) => {
      if (variable === "size") return whole;
      joined.types[`${variable}_${index}`] = types[variable] ?? "";
      joined.values[`${variable}_${index}`] = values[variable];
      return `$${variable}_${index}`;
    });
    joined.text += `${aliasOf(index)}:${renamed}`;
  }
  return joined;
}

export function partOf(selection: Selection, values: unknown): RootField {
  return { text: selection.text, types: selection.variables, values: values as Record<string, unknown> };
}

type Nodes<T> = { nodes?: readonly (T | null)[] | null } | null | undefined;

/** The entries of a connection. GitHub may put null in place of any. */
export function nodesOf<T>(connection: Nodes<T>): T[] {
  return connection?.nodes?.filter((node) => node !== null) ?? [];
}

export type NodeOf<C extends Nodes<unknown>> = NonNullable<NonNullable<NonNullable<C>["nodes"]>[number]>;

/** The result of `node(id:)`, which is an empty object when the id belongs to another type. */
export function ofType<T extends object>(
  node: T | null | undefined,
): Exclude<T, Record<PropertyKey, never>> | undefined {
  return node && Object.keys(node).length > 0 ? (node as Exclude<T, Record<PropertyKey, never>>) : undefined;
}
