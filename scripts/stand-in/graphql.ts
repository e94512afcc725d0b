import {
  type DocumentNode,
  execute,
  type GraphQLError,
  type GraphQLFieldResolver,
  GraphQLInt,
  type GraphQLSchema,
  parse,
  validate,
} from "graphql";
import { publishedIntrospection, schemaOf } from "../lib/schema";
import { Refusal } from "./errors";

// GitHub sends database ids beyond 32 bits as Int.
GraphQLInt.serialize = Number;

const NOT_IN_GHES_3_12: Record<string, string[]> = {
  Mutation: ["requestReviewsByLogin", "rerequestReviews"],
  RequestReviewsInput: ["botIds"],
  PullRequest: ["statusCheckRollup", "stack", "stackEntry"],
  WorkflowRun: ["runAttempt"],
  PullRequestReview: ["fullDatabaseId", "isMinimized", "minimizedReason"],
  PullRequestReviewComment: ["fullDatabaseId", "copilotCodeReviewSeverity"],
  PullRequestReviewThread: ["resolutionReason"],
  ResolveReviewThreadInput: ["resolutionReason"],
};

// As in the schema of June 2023.
const NOT_IN_2023: Record<string, string[]> = {
  ...NOT_IN_GHES_3_12,
  Mutation: [...NOT_IN_GHES_3_12.Mutation, "addPullRequestReviewThreadReply"],
  PullRequest: [...NOT_IN_GHES_3_12.PullRequest, "mergeStateStatus"],
  Ref: ["rules"],
};
const MISSING = { "github.com": {} as Record<string, string[]>, "ghes-3.12": NOT_IN_GHES_3_12, "2023": NOT_IN_2023 };

export type Edition = keyof typeof MISSING;

const schemas = new Map<Edition, Promise<GraphQLSchema>>();
const documents = new Map<string, { document: DocumentNode; errors: readonly GraphQLError[] }>();

export function schemaFor(edition: Edition) {
  if (!schemas.has(edition)) schemas.set(edition, load(edition));
  return schemas.get(edition) as Promise<GraphQLSchema>;
}

async function load(edition: Edition) {
  const introspection = await publishedIntrospection();
  if (edition !== "github.com") {
    for (const type of introspection.__schema.types as unknown as Record<string, { name: string }[] | null>[]) {
      const missing = MISSING[edition][String(type.name)] ?? [];
      for (const key of ["fields", "inputFields"])
        type[key] = type[key]?.filter((field) => !missing.includes(field.name)) ?? null;
    }
  }
  return schemaOf(introspection);
}

/** Parses and validates, once for each text. */
export function prepare(schema: GraphQLSchema, edition: Edition, query: string) {
  const key = edition + query;
  if (!documents.has(key)) {
    const document = parse(query);
    documents.set(key, { document, errors: validate(schema, document) });
  }
  return documents.get(key) as { document: DocumentNode; errors: readonly GraphQLError[] };
}

export async function run(
  schema: GraphQLSchema,
  document: DocumentNode,
  variableValues: Record<string, unknown>,
  rootValue: object,
  fieldResolver?: GraphQLFieldResolver<never, unknown>,
) {
  const { data, errors } = await execute({
    schema,
    document,
    variableValues,
    rootValue,
    fieldResolver: fieldResolver as never,
  });
  return { data, errors: errors?.map(asGitHubError) };
}

export function asGitHubError(error: GraphQLError | Error) {
  const cause = (error as GraphQLError).originalError ?? error;
  const { path } = error as GraphQLError;
  if (cause instanceof Refusal) return { type: cause.type, path, extensions: cause.extensions, message: cause.message };
  const [, field, type] = /^Cannot query field "(\w+)" on type "(\w+)"/.exec(error.message) ?? [];
  if (field)
    return { extensions: { code: "undefinedField" }, message: `Field '${field}' doesn't exist on type '${type}'` };
  const [, input, holder] = /Field "(\w+)" is not defined by type "(\w+)"/.exec(error.message) ?? [];
  if (input)
    return {
      message: `Variable $input of type ${holder}! was provided invalid value for ${input} (Field is not defined on ${holder})`,
    };
  return { path, message: error.message };
}
