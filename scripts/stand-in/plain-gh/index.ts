import { Refusal } from "../errors";
import type { Check, Pull } from "../model";
import { type Answer, LOG_HOST, NOT_FOUND, rest } from "../rest";
import type { Request, StandIn } from "../server";
import { checkRoutes } from "./check-routes";
import { compareRoutes } from "./compare-routes";
import { fieldResolver } from "./fields";
import { rateLimitJson, repositoryJson, userJson } from "./json";
import { reviewRoutes } from "./review-routes";
import { ok, type Routes } from "./route";

const STATUSES: Record<string, number> = { NOT_FOUND: 404, FORBIDDEN: 403 };

function refused(error: unknown): Answer {
  if (error instanceof SyntaxError) return ok({ message: "Problems parsing JSON" }, 400);
  if (!(error instanceof Refusal)) throw error;
  const status = STATUSES[error.type];
  return status
    ? ok({ message: error.message }, status)
    : ok({ message: "Unprocessable Entity", errors: [error.message] }, 422);
}

/**
 * Makes the stand-in serve `gh pr`, `gh run` and `gh api` for one pull request.
 * With `comparesCommits`, `compare` takes any two commits or branches, and not only the base and a head.
 * The set that it returns collects the routes and fields that were asked for and are not served.
 */
export function servePlainGh(github: StandIn, pull: Pull, rerun: (jobs: Check[]) => void, comparesCommits = false) {
  const { world, repository } = pull;
  const unserved = new Set<string>();
  const routes: Routes = {
    "GET ": () => ok(repositoryJson(repository)),
    "GET /user": () => ok(userJson(world.viewer)),
    "GET /": () => ({ ...ok({}), headers: { "x-oauth-scopes": "repo, read:org, workflow" } }),
    "GET /rate_limit": () => ok(rateLimitJson(world.now())),
    ...reviewRoutes(pull),
    ...checkRoutes(pull, rerun),
    ...(comparesCommits && compareRoutes(pull)),
  };

  function answer({ url, method, accept, text }: Request) {
    const path = decodeURIComponent(url.pathname).replace(
      new RegExp(`^/repos/${repository.owner}/${repository.name}(/|$)`),
      "",
    );
    for (const [pattern, serve] of Object.entries(routes)) {
      const match = new RegExp(`^${pattern}$`).exec(`${method} ${path}`);
      if (match) return serve({ url, accept, input: JSON.parse(text || "{}"), parts: match.slice(1) });
    }
    const basic = method === "GET" ? rest(world, url) : NOT_FOUND;
    // A job's log is missing until the job ends, as on GitHub.
    if (basic === NOT_FOUND && url.hostname !== LOG_HOST && !/^actions\/jobs\/\d+\/logs$/.test(path))
      unserved.add(`${method} ${url.pathname}`);
    return basic;
  }

  github.more = {
    rest(request) {
      try {
        return answer(request);
      } catch (error) {
        return refused(error);
      }
    },
    resolveField: fieldResolver(pull, (name) => unserved.add(name)),
  };
  return unserved;
}
