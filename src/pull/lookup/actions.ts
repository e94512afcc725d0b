import { readIfPresent } from "../../base/files";
import type { Env } from "../../base/system";
import { normaliseHost } from "../../github/host";
import { parseRepository, type Repository } from "../names/reference";
import { isSameRepository } from "./own-checkout";

interface EventRepository {
  id?: number;
  url?: string;
  name?: string;
}

interface EventPull {
  number?: number;
  base?: { repo?: EventRepository };
}

interface WorkflowEvent {
  repository?: EventRepository;
  pull_request?: EventPull;
  issue?: { number?: number; pull_request?: unknown };
  workflow_run?: { pull_requests?: EventPull[] };
  check_run?: { pull_requests?: EventPull[] };
  check_suite?: { pull_requests?: EventPull[] };
}

/** The repository that the workflow runs in, when that is on `host`. */
export function workflowRepository(env: Env, host: string): Repository | undefined {
  const { GITHUB_REPOSITORY, GITHUB_SERVER_URL = host } = env;
  if (!GITHUB_REPOSITORY || normaliseHost(GITHUB_SERVER_URL) !== host) return undefined;
  return { ...parseRepository(GITHUB_REPOSITORY, "GITHUB_REPOSITORY"), host };
}

/** The pull request that started the workflow. A number means nothing in another repository. */
export function workflowPull(env: Env, repository: Repository): number | undefined {
  const { GITHUB_REPOSITORY, GITHUB_EVENT_PATH, GITHUB_REF = "" } = env;
  const own = workflowRepository(env, repository.host);
  if (GITHUB_REPOSITORY && !(own && isSameRepository(own, repository))) return undefined;
  const ofEvent = pullOfEvent(readEvent(GITHUB_EVENT_PATH), repository, Number(env.GITHUB_REPOSITORY_ID) || undefined);
  const number = Number(ofEvent ?? /^refs\/pull\/(\d+)\//.exec(GITHUB_REF)?.[1]);
  return Number.isInteger(number) && number > 0 ? number : undefined;
}

function pullOfEvent(event: WorkflowEvent, { owner, name }: Repository, ownId?: number): number | undefined {
  const id = event.repository?.id ?? ownId;
  // A fork's own pull request from a branch here is listed too: https://github.com/palantir/policy-bot/issues/807
  const isHere = ({ base }: EventPull): boolean => {
    const repo = base?.repo ?? {};
    if (repo.id !== undefined && id !== undefined) return repo.id === id;
    if (repo.url) return repo.url.toLowerCase().endsWith(`/${owner}/${name}`.toLowerCase());
    return (repo.name ?? name).toLowerCase() === name.toLowerCase();
  };
  const listed = (event.workflow_run ?? event.check_run ?? event.check_suite)?.pull_requests;
  const commented = event.issue?.pull_request ? [event.issue] : undefined;
  const pulls = (event.pull_request ? [event.pull_request] : (commented ?? listed))?.filter(isHere);
  return pulls?.length === 1 ? pulls[0]?.number : undefined;
}

function readEvent(path: string | undefined): WorkflowEvent {
  try {
    return JSON.parse((path && readIfPresent(path)) || "{}") ?? {};
  } catch {
    return {};
  }
}
