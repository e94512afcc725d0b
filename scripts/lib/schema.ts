import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";

/** GitHub's published schema as introspection data. The package's entry point would also parse 1.5 MB of SDL. */
export async function publishedIntrospection(): Promise<IntrospectionQuery> {
  const entry = import.meta.resolve("@octokit/graphql-schema");
  const json = await Bun.file(new URL("schema.json", entry)).json();
  return json.data ?? json;
}

export function schemaOf(introspection: IntrospectionQuery): GraphQLSchema {
  // GitHub's schema breaks a rule of the specification about deprecated interface fields.
  return buildClientSchema(introspection, { assumeValid: true });
}
