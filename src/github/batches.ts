import { hasCode } from "../base/errors";
import { chunk, mapPooled } from "../base/lists";
import { GitHub, type ReadOptions } from "./client";
import type { RetryableError } from "./failure";
import { RetryBudget } from "./retry";
import type { Query } from "./selection";

/** What was in a batch that failed is asked for again in batches of the next size. */
const BATCH_SIZES = [10, 3];
const BATCHES_AT_ONCE = 4;

class BudgetWithoutHeavyRetries extends RetryBudget {
  override async waitOrThrow(failure: RetryableError): Promise<void> {
    if (failure.kind === "heavy") throw failure.error;
    return super.waitOrThrow(failure);
  }
}

class ClientWithoutHeavyRetries extends GitHub {
  override retryBudget(): RetryBudget {
    return new BudgetWithoutHeavyRetries(this.system, this.reporter);
  }
}

/** For a caller that can ask for less. Each try of a request that is too heavy takes ten seconds and costs points. */
export function withoutHeavyRetries(github: GitHub): GitHub {
  const { system, reporter, transport, gate } = github;
  return new ClientWithoutHeavyRetries(system, reporter, transport, gate, () => github.conduct);
}

/** GitHub does not always tell a request that is too heavy from a fault of its own. */
export function mayBeTooHeavy(error: unknown): boolean {
  return hasCode(error, "query_too_heavy", "server_error", "timeout");
}

/** Whether it may lie with the thing that was asked for, so that others can still be read. A spent rate limit does not. */
export function mayBeAboutOne(error: unknown): boolean {
  return (
    mayBeTooHeavy(error) ||
    hasCode(error, "forbidden", "saml_required", "not_found", "pr_not_found", "repo_not_found", "github_error")
  );
}

/** As `GitHub.readEach`, for more than one request can bear. Undefined stands for each that no batch could bring. */
export async function readInBatches<R, V>(
  github: GitHub,
  query: Query<R, V>,
  each: readonly V[],
  options: ReadOptions,
): Promise<(R | undefined)[]> {
  const client = withoutHeavyRetries(github);
  const reads: { variables: V; answer?: R }[] = each.map((variables) => ({ variables }));
  for (const size of BATCH_SIZES) {
    const due = reads.filter(({ answer }) => answer === undefined);
    await mapPooled(chunk(due, size), BATCHES_AT_ONCE, async (batch) => {
      const asked = batch.map(({ variables }) => variables);
      const answers = await client.readEach(query, asked, options).catch((error) => {
        if (!mayBeAboutOne(error)) throw error;
        return [];
      });
      for (const [at, read] of batch.entries()) read.answer = answers[at];
    });
  }
  return reads.map(({ answer }) => answer);
}
