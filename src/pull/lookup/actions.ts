import { readIfPresent } from "../../base/files";
import type { Env } from "../../base/system";
import { normaliseHost } from "../../github/host";
import { parseRepository, type Repository } from "../names/reference";

interface WorkflowEvent {
  pull_request?: { number?: number };
  issue?: { number?: number; pull_request?: unknown };
  workflow_run?: { pull_requests?: { number?: number }[] };
  check_run?: { pull_requests?: { number?: number }[] };
  check_suite?: { pull_requests?: { number?: number }[] };
}

/** The repository that the workflow runs in, when that is on `host`. */
export function workflowRepository(env: Env, host: string): Repository | undefined {
  const { GITHUB_REPOSITORY, GITHUB_SERVER_URL = host } = env;
  if (!GITHUB_REPOSITORY || normaliseHost(GITHUB_SERVER_URL) !== host) return undefined;
  return { ...parseRepository(GITHUB_REPOSITORY, "GITHUB_REPOSITORY"), host };
}

/** The pull request that started the workflow. A number means nothing in another repository. */
export function workflowPull(env: Env, { owner, name }: Repository): number | undefined {
  const { GITHUB_REPOSITORY, GITHUB_EVENT_PATH, GITHUB_REF = "" } = env;
  if (GITHUB_REPOSITORY && GITHUB_REPOSITORY.toLowerCase() !== `${owner}/${name}`.toLowerCase()) return undefined;
  const number = Number(pullOfEvent(readEvent(GITHUB_EVENT_PATH)) ?? /^refs\/pull\/(\d+)\//.exec(GITHUB_REF)?.[1]);
  return Number.isInteger(number) && number > 0 ? number : undefined;
}

function pullOfEvent(event: WorkflowEvent): number | undefined {
  const listed = (event.workflow_run ?? event.check_run ?? event.check_suite)?.pull_requests;
  const commented = event.issue?.pull_request ? event.issue : undefined;
  return (event.pull_request ?? commented ?? (listed?.length === 1 ? listed[0] : undefined))?.number;
}

function readEvent(path: string | undefined): WorkflowEvent {
  try {
    return JSON.parse((path && readIfPresent(path)) || "{}") ?? {};
  } catch {
    return {};
  }
}
