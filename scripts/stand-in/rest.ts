import type { World } from "./model";
import { changedFiles } from "./patch";

export interface Answer {
  status: number;
  body: unknown;
  headers?: Record<string, string>;
}

export const LOG_HOST = "logs.localhost";
const NOT_FOUND: Answer = { status: 404, body: { message: "Not Found" } };

/** The few REST resources that GraphQL has no equal of. */
export function rest(world: World, url: URL): Answer {
  const checks = () => world.repositories.flatMap(({ pulls }) => pulls.flatMap((pull) => pull.checks));
  if (url.hostname === LOG_HOST)
    return { status: 200, body: checks().find((check) => `/${check.number}` === url.pathname)?.log };

  const [, owner, name, resource] = /^(?:\/api\/v3)?\/repos\/([^/]+)\/([^/]+)\/(.*)$/.exec(url.pathname) ?? [];
  const repository = owner && world.findRepository(owner, name);
  if (!repository) return NOT_FOUND;

  const pull = repository.pulls.find((each) => resource === `pulls/${each.number}/files`);
  if (pull) {
    const [page, size] = [
      Number(url.searchParams.get("page") ?? 1),
      Math.min(100, Number(url.searchParams.get("per_page") ?? 30)),
    ];
    const files = pull.files().slice(0, 3000);
    const body = files.slice((page - 1) * size, page * size).map((file) => ({
      ...file,
      contents_url: `${url.origin}/repos/${owner}/${name}/contents/${encodeURIComponent(file.filename)}?ref=${file.status === "removed" ? pull.base : pull.head}`,
    }));
    return {
      status: 200,
      body,
      headers:
        page * size < files.length ? { link: `<${url.origin}${url.pathname}?page=${page + 1}>; rel="next"` } : {},
    };
  }

  const [, head] = /^compare\/\w+\.\.\.(\w+)$/.exec(resource) ?? [];
  const mergeBase = repository.pulls.find((each) => each.bases.has(head))?.bases.get(head);
  if (mergeBase && repository.commits.has(head)) {
    return {
      status: 200,
      body: {
        files: changedFiles(repository.commits.get(mergeBase) ?? {}, repository.commits.get(head) ?? {}).slice(0, 300),
      },
    };
  }

  const job = checks().find((check) => resource === `actions/jobs/${check.number}/logs`);
  if (job?.result && job.log !== undefined)
    return { status: 302, body: "", headers: { location: `http://${LOG_HOST}/${job.number}?signature=secret` } };
  return NOT_FOUND;
}
