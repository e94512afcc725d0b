/** An entry of GitHub's `errors`, which has a `type` where the specification has none. */
export class Refusal extends Error {
  constructor(
    readonly type: string,
    message: string,
    readonly extensions?: object,
  ) {
    super(message);
  }
}

export const unprocessable = (message: string) => new Refusal("UNPROCESSABLE", message);

export const unknownNode = (id: string) =>
  new Refusal("NOT_FOUND", `Could not resolve to a node with the global id of '${id}'`);

export const notAccessible = () => new Refusal("FORBIDDEN", "Resource not accessible by integration");

export const tooHeavy = () => new Refusal("RESOURCE_LIMITS_EXCEEDED", "Resource limits for this query exceeded.");

/** A classic token's scopes are checked before anything runs, so the whole query fails. */
export const lacksScope = (field: string, scope: string) => ({
  type: "INSUFFICIENT_SCOPES",
  message: `Your token has not been granted the required scopes to execute this query. The '${field}' field requires one of the following scopes: ['${scope}'].`,
});
