import { hasCode } from "../base/errors";
import type { GraphqlError } from "../github/failure";
import { MergeQueue, MergeState } from "../github/generated/selections";
import type { Pull, PullData, PullPart, PullVariables } from "./pull";

/** The fields that a token may be refused without spoiling the rest. Of two on one path, the first here counts. */
const REFUSABLE = [
  "branchProtectionRule",
  "lower",
  "earlier",
  "baseTip",
  "baseChecks",
  "workflows",
  "defaultBranchRef",
  "viewerPermission",
  "headRef",
  "reactions",
  "beforeCommit",
  "queueEvents",
  "isInMergeQueue",
  "autoMergeRequest",
  "mergeStateStatus",
  "stack",
  "checkSuites",
  "statusCheckRollup",
  "baseRef",
  "reviewRequests",
] as const;
type Refusable = (typeof REFUSABLE)[number];
export type Refused = ReadonlySet<Refusable>;

/** These cannot be null, so a refusal takes the whole pull request with it. It is read again without their part. */
const PART_OF: Partial<Record<Refusable, PullPart>> = {
  queueEvents: MergeQueue,
  isInMergeQueue: MergeQueue,
  mergeStateStatus: MergeState,
};

export function refusedPart({ type, path }: GraphqlError): Refusable | undefined {
  return type === "FORBIDDEN" ? REFUSABLE.find((key) => path?.includes(key)) : undefined;
}

/** A token may be allowed to read a check, but not the workflow or the app that it comes from. */
export function isAboutOrigin({ type, path = [] }: GraphqlError): boolean {
  return type === "FORBIDDEN" && (path.includes("workflowRun") || path.includes("app"));
}

/** So that a wait does not ask again, at every look, for what it cannot have. */
const LEFT_OUT = new WeakMap<Pull, Map<PullPart, Refusable | undefined>>();

/** As `Pull.read`, but goes on without the parts that the token may not read, and says which those were. */
export async function readAllowed<const Parts extends readonly PullPart[]>(
  pull: Pull,
  parts: Parts,
  variables: PullVariables<Parts>,
): Promise<{ data: PullData<Parts>; refused: Refused }> {
  const leftOut = LEFT_OUT.get(pull) ?? new Map<PullPart, Refusable | undefined>();
  LEFT_OUT.set(pull, leftOut);
  const refused = new Set(parts.flatMap((part) => leftOut.get(part) ?? []));
  const tolerate = (error: GraphqlError): boolean => {
    if (isAboutOrigin(error)) return true;
    const key = refusedPart(error);
    if (key) refused.add(key);
    return key !== undefined;
  };
  const asked = parts.filter((part) => !leftOut.has(part));
  try {
    // The fields of the parts that can be left out are optional in their types.
    return { data: await pull.read(asked as unknown as Parts, variables, { tolerate }), refused };
  } catch (error) {
    for (const key of refused) if (PART_OF[key]) leftOut.set(PART_OF[key], key);
    // A host without merge queues lacks their types too, which no optional field can allow for.
    if (hasCode(error, "unsupported_host", "github_error") && /merge_?queue/i.test(error.message))
      leftOut.set(MergeQueue, undefined);
    if (!asked.some((part) => leftOut.has(part))) throw error;
    return readAllowed(pull, parts, variables);
  }
}
