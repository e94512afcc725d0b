import { isAboutOrigin } from "../checks/list";
import type { GraphqlError } from "../github/failure";
import { HeadSuites, Merging, Reactions, SignsOfCi } from "../github/generated/selections";
import type { Pull, PullData, PullPart, PullVariables } from "../pull/pull";

/** What is read beside the feedback and the checks. None of it is anybody's words. */
export const SURROUNDINGS = [Merging, HeadSuites, SignsOfCi, Reactions] as const;
export type MergeSignals = PullData<typeof SURROUNDINGS>;

/** The parts of an answer that a token may be refused without spoiling the rest. */
const REFUSABLE = [
  "earlier",
  "baseTip",
  "workflows",
  "reactions",
  "checkSuites",
  "statusCheckRollup",
  "baseRef",
  "reviewRequests",
] as const;
export type Refused = ReadonlySet<(typeof REFUSABLE)[number]>;

export function refusedPart({ type, path }: GraphqlError): (typeof REFUSABLE)[number] | undefined {
  return type === "FORBIDDEN" ? REFUSABLE.find((key) => path?.includes(key)) : undefined;
}

/** As `Pull.read`, but goes on without the parts that the token may not read, and says which those were. */
export async function readAllowed<const Parts extends readonly PullPart[]>(
  pull: Pull,
  parts: Parts,
  variables: PullVariables<Parts>,
): Promise<{ data: PullData<Parts>; refused: Refused }> {
  const refused = new Set<(typeof REFUSABLE)[number]>();
  const tolerate = (error: GraphqlError): boolean => {
    if (isAboutOrigin(error)) return true;
    const part = refusedPart(error);
    if (part) refused.add(part);
    return part !== undefined;
  };
  return { data: await pull.read(parts, variables, { tolerate }), refused };
}

/** The time on GitHub's clock. */
export function nowOn({ github }: Pull): number {
  return github.system.now() + github.transport.clockOffsetMs;
}
