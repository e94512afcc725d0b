import { GraphqlResponseError, graphql } from "@octokit/graphql";
import { PrrError } from "../base/errors";
import { type GraphqlError, RetryableError } from "./failure";
import type { Request } from "./selection";
import type { Transport } from "./transport";

/** What GitHub answered. There may be both data and errors. */
export interface GraphqlResponse {
  data: Record<string, unknown>;
  errors: GraphqlError[];
  headers: Headers;
}

/**
 * The only use of Octokit. Its request hook hands the exchange to our transport, because its own takes a cut line
 * for an empty answer, cannot use a socket, and parses large answers several times slower.
 */
export async function postGraphql(transport: Transport, { query, variables }: Request): Promise<GraphqlResponse> {
  let headers = new Headers();
  const hook = async (_: unknown, options: { query: string; variables?: unknown }): Promise<unknown> => {
    const reply = await transport.send(
      transport.endpoints.graphql,
      JSON.stringify({ query: options.query, variables: options.variables }),
    );
    headers = reply.headers;
    const data = parseJson(reply.body) as { data?: unknown; errors?: unknown[] } | null;
    if (!data?.data && !data?.errors?.length) throw notAnAnswer();
    return { data, headers: {} };
  };
  try {
    return {
      data: await graphql<GraphqlResponse["data"]>(query, { ...variables, request: { hook } }),
      errors: [],
      headers,
    };
  } catch (error) {
    if (!(error instanceof GraphqlResponseError)) throw error;
    const errors = (error.errors ?? []).map((entry) => ({ ...entry, message: entry.message ?? "" }) as GraphqlError);
    return { data: error.data ?? {}, errors, headers };
  }
}

/** A proxy's HTML page and half a body both arrive with status 200. */
export function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    throw notAnAnswer();
  }
}

function notAnAnswer(): RetryableError {
  return new RetryableError(
    "lost",
    new PrrError("server_error", "The answer was not GitHub's JSON.", "Check GH_HOST and any proxy, then try again."),
  );
}
