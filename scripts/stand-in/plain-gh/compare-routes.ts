import type { Pull } from "../model";
import { changedFiles } from "../patch";
import { commitNamed } from "./check-routes";
import { commitJson } from "./json";
import { ok, type Routes } from "./route";

/** The history is taken to be one line, from the base through the pull request's commits. */
export function compareRoutes(pull: Pull): Routes {
  return {
    "GET compare/(.+?)\\.\\.\\.(.+)"({ parts }) {
      const history = [pull.base, ...pull.commits];
      const [base, head] = parts.map((name) => commitNamed(pull, name));
      const [from, to] = [base, head].map((sha) => history.indexOf(sha));
      const mergeBase = history[Math.min(from, to)] ?? pull.base;
      const tree = (sha: string) => pull.repository.commits.get(sha) ?? {};
      return ok({
        status: ["behind", "identical", "ahead"][Math.sign(to - from) + 1],
        ahead_by: Math.max(0, to - from),
        behind_by: Math.max(0, from - to),
        merge_base_commit: commitJson(pull, mergeBase),
        commits: history.slice(from + 1, to + 1).map((sha) => commitJson(pull, sha)),
        files: changedFiles(tree(mergeBase), tree(head)),
      });
    },
  };
}
