import { allChecks } from "./checks";
import type { Pull, Repository, World } from "./model";
import { changedFiles, withinResponseLimit } from "./patch";

export interface Answer {
  status: number;
  body: unknown;
  headers?: Record<string, string>;
}

export const LOG_HOST = "logs.localhost";
export const NOT_FOUND: Answer = { status: 404, body: { message: "Not Found" } };
const ROUTE = /^(\/api\/v3)?\/(?:repos\/([^/]+)\/([^/]+)|repositories\/(\d+))\/(.*)$/;

/** The few REST resources that GraphQL has no equal of. */
export function rest(world: World, url: URL): Answer {
  const checks = () => world.repositories.flatMap(allChecks);
  if (url.hostname === LOG_HOST)
    return { status: 200, body: checks().find((check) => `/${check.number}` === url.pathname)?.log };

  const [, prefix = "", owner, name, id, resource] = ROUTE.exec(url.pathname) ?? [];
  const repository = id ? world.repositories[Number(id)] : world.findRepository(owner, name);
  if (!repository) return NOT_FOUND;
  if (repository.formerNames.includes(`${owner}/${name}`)) {
    const location = `${url.origin}${prefix}/repositories/${world.repositories.indexOf(repository)}/${resource}${url.search}`;
    return { status: 301, body: { message: "Moved Permanently", url: location }, headers: { location } };
  }

  const pull = repository.pulls.find((each) => resource === `pulls/${each.number}/files`);
  if (pull) return pullFiles(pull, url);
  const [, head] = /^compare\/\w+\.\.\.(\w+)$/.exec(resource) ?? [];
  if (head) return compare(repository, head);

  const job = checks().find((check) => resource === `actions/jobs/${check.number}/logs`);
  if (job?.result && job.log !== undefined)
    return { status: 302, body: "", headers: { location: `http://${LOG_HOST}/${job.number}?signature=secret` } };
  return NOT_FOUND;
}

function pullFiles(pull: Pull, url: URL): Answer {
  const { owner, name } = pull.repository;
  const page = Number(url.searchParams.get("page") ?? 1);
  const size = Math.min(100, Number(url.searchParams.get("per_page") ?? 30));
  const files = pull.files().slice(0, 3000);
  const body = withinResponseLimit(files.slice((page - 1) * size, page * size)).map((file) => ({
    ...file,
    contents_url: `${url.origin}/repos/${owner}/${name}/contents/${encodeURIComponent(file.filename)}?ref=${file.status === "removed" ? pull.base : pull.head}`,
  }));
  const link = `<${url.origin}${url.pathname}?page=${page + 1}>; rel="next"`;
  return { status: 200, body, headers: page * size < files.length ? { link } : {} };
}

function compare({ pulls, commits }: Repository, given: string): Answer {
  const head = [...commits.keys()].find((oid) => oid.startsWith(given)) ?? "";
  const mergeBase = pulls.find((each) => each.bases.has(head))?.bases.get(head);
  if (!mergeBase) return NOT_FOUND;
  const files = changedFiles(commits.get(mergeBase) ?? {}, commits.get(head) ?? {}).slice(0, 300);
  return { status: 200, body: { merge_base_commit: { sha: mergeBase }, files: withinResponseLimit(files) } };
}
