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

export const tooHeavy = () => new Refusal("RESOURCE_LIMITS_EXCEEDED", "Resource limits for this query exceeded.");
