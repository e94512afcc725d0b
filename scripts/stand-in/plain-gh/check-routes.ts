import { isPassing } from "../checks";
import { Refusal } from "../errors";
import type { Check, Pull } from "../model";
import { apiUrl, commitJson, pullJson, webUrl } from "./json";
import { found } from "./review-routes";
import { counted, ok, page, type Routes } from "./route";
import { zip } from "./zip";

const WORKFLOW = { id: 7001, name: "CI", path: ".github/workflows/ci.yml", state: "active" };

/** Newest first. */
function checkedCommits(pull: Pull): [string, Check[]][] {
  return [[pull.head, pull.checks], ...[...pull.repository.checksAt].reverse()];
}

export function startedAt(pull: Pull, id: string) {
  const [sha = ""] = checkedCommits(pull).find(([, checks]) => checks.some((check) => check.id === id)) ?? [];
  return pull.committedAt.get(sha) ?? pull.createdAt;
}

export function commitNamed(pull: Pull, name: string) {
  const ref = name.replace(/^(refs\/)?heads\//, "");
  const named = { [pull.branch]: pull.head, [pull.baseBranch]: pull.base, HEAD: pull.base }[ref];
  return found(named ?? [...pull.repository.commits.keys()].find((sha) => sha.startsWith(ref)));
}

function progress(checks: Check[]) {
  if (checks.some(({ result }) => !result)) return { status: "in_progress", conclusion: null };
  return {
    status: "completed",
    conclusion: (checks.find((check) => !isPassing(check)) ?? checks[0]).result?.toLowerCase(),
  };
}

/** A job has one step, and a second if it has service containers to stop. */
function stepsOf({ name, log = "" }: Check) {
  const [main, services] = log.split(/^(?=\S+ Print service container logs)/m, 2);
  return [{ name: `Run ${name}`, log: main }, ...(services ? [{ name: "Stop containers", log: services }] : [])];
}

/** Check runs, commit statuses and Actions, with one workflow. `rerun` is given the jobs to start again. */
export function checkRoutes(pull: Pull, rerun: (jobs: Check[]) => void): Routes {
  const [api, web] = [apiUrl(pull.repository), webUrl(pull.repository)];
  const all = () => checkedCommits(pull).flatMap(([sha, checks]) => checks.map((check) => ({ ...check, sha })));
  type Job = ReturnType<typeof all>[number];
  const jobs = () => all().filter(({ type }) => type === "CheckRun");
  const job = (id: string) => found(jobs().find(({ number }) => number === Number(id)));
  const runs = () => [
    ...Map.groupBy(
      jobs().filter(({ run }) => run),
      ({ run }) => run,
    ).values(),
  ];
  const run = (id: string) => found(runs().find(([first]) => first.run === Number(id)));

  const commit = (name: string) => commitNamed(pull, name);

  function jobJson(check: Job) {
    const started_at = startedAt(pull, check.id);
    const timed = { ...progress([check]), started_at, completed_at: check.result && started_at };
    const html_url = `${web}/${check.run ? `actions/runs/${check.run}/job` : "runs"}/${check.number}`;
    return {
      id: check.number,
      node_id: check.id,
      name: check.name,
      head_sha: check.sha,
      ...timed,
      html_url,
      details_url: html_url,
      app: { slug: check.app },
      output: { title: null, summary: check.summary ?? null, annotations_count: check.annotations?.length ?? 0 },
      run_id: check.run,
      run_attempt: check.attempt ?? 1,
      steps: stepsOf(check).map(({ name }, index) => ({
        name,
        number: index + 1,
        ...timed,
        ...(index > 0 && { conclusion: "success" }),
      })),
    };
  }

  function runJson(checks: Job[]) {
    const [{ run: id, sha, event = "pull_request" }] = checks;
    const created_at = startedAt(pull, checks[0].id);
    return {
      id,
      name: WORKFLOW.name,
      workflow_id: WORKFLOW.id,
      display_title: event === "push" ? pull.messages.get(sha) : pull.title,
      event,
      head_branch: event === "push" ? pull.baseBranch : pull.branch,
      head_sha: sha,
      head_commit: { id: sha, message: pull.messages.get(sha) },
      head_repository: { name: pull.repository.name, owner: { login: pull.repository.owner } },
      ...progress(checks),
      run_attempt: Math.max(...checks.map(({ attempt = 1 }) => attempt)),
      ...{ created_at, updated_at: created_at, run_started_at: created_at },
      html_url: `${web}/actions/runs/${id}`,
      jobs_url: `${api}/actions/runs/${id}/jobs`,
    };
  }

  const statuses = (ref: string) =>
    all()
      .filter(({ type, sha }) => type === "StatusContext" && sha === commit(ref))
      .map(({ id, number, name, result, summary }) => ({
        id: number,
        context: name,
        state: (result ?? "pending").toLowerCase(),
        description: summary,
        created_at: startedAt(pull, id),
      }));

  function again(checks: Job[]) {
    if (checks.length === 0 || checks.some(({ result, run }) => !result || !run))
      throw new Refusal("FORBIDDEN", "This workflow run cannot be retried");
    rerun(checks);
    return ok({}, 201);
  }

  return {
    "GET commits/(.+)/check-runs": ({ url, parts: [ref] }) =>
      counted(
        url,
        "check_runs",
        jobs()
          .filter(({ sha }) => sha === commit(ref))
          .map(jobJson),
      ),
    "GET commits/(.+)/check-suites": ({ url, parts: [ref] }) =>
      counted(
        url,
        "check_suites",
        runs()
          .filter(([{ sha }]) => sha === commit(ref))
          .map((checks) => ({ id: checks[0].run, app: { slug: checks[0].app }, ...progress(checks) })),
      ),
    "GET commits/(.+)/statuses": ({ url, parts: [ref] }) => page(url, statuses(ref)),
    "GET statuses/(.+)": ({ url, parts: [ref] }) => page(url, statuses(ref)),
    "GET commits/(.+)/status"({ parts: [ref] }) {
      const each = statuses(ref);
      const state = ["failure", "pending", "success"].find((one) => each.some((status) => status.state === one));
      return ok({ state: state ?? "pending", sha: commit(ref), total_count: each.length, statuses: each });
    },
    "GET commits/(.+)/pulls": () => ok([pullJson(pull)]),
    "GET commits/(.+)/comments": () => ok([]),
    "GET commits/(.+)": ({ parts: [ref] }) => ok(commitJson(pull, commit(ref))),
    "GET branches/[^/]+/protection(?:/.*)?": () => ok({ message: "Not Found" }, 404),
    "GET (?:rulesets|rules/branches/.+)": () => ok([]),
    "GET branches/(.+)": ({ parts: [name] }) => ok({ name, commit: commitJson(pull, commit(name)) }),
    "GET contents/(.+)"({ url, accept, parts: [path] }) {
      const text = found(pull.repository.commits.get(commit(url.searchParams.get("ref") ?? "HEAD"))?.[path]);
      return ok(
        accept.includes("raw") ? text : { path, encoding: "base64", content: Buffer.from(text).toString("base64") },
      );
    },
    "GET (?:check-runs|actions/jobs)/(\\d+)": ({ parts: [id] }) => ok(jobJson(job(id))),
    "GET check-runs/(\\d+)/annotations": ({ url, parts: [id] }) =>
      page(
        url,
        (job(id).annotations ?? []).map(({ path, line, message, level = "failure" }) => ({
          path,
          start_line: line,
          end_line: line,
          message,
          annotation_level: level.toLowerCase(),
        })),
      ),
    "GET actions/workflows": ({ url }) => counted(url, "workflows", [WORKFLOW]),
    "GET actions/workflows/[^/]+": () => ok(WORKFLOW),
    "GET actions/(?:workflows/[^/]+/)?runs"({ url }) {
      const fits = (key: string, ...values: unknown[]) =>
        !url.searchParams.get(key) || values.includes(url.searchParams.get(key));
      const matching = runs()
        .map(runJson)
        .filter(
          (each) =>
            fits("branch", each.head_branch) &&
            fits("head_sha", each.head_sha) &&
            fits("event", each.event) &&
            fits("status", each.status, each.conclusion),
        );
      return counted(url, "workflow_runs", matching);
    },
    "GET actions/runs/(\\d+)(?:/attempts/\\d+)?": ({ parts: [id] }) => ok(runJson(run(id))),
    "GET actions/runs/(\\d+)(?:/attempts/\\d+)?/jobs": ({ url, parts: [id] }) =>
      counted(url, "jobs", run(id).map(jobJson)),
    "GET actions/runs/\\d+/artifacts": ({ url }) => counted(url, "artifacts", []),
    "GET actions/runs/(\\d+)/logs": ({ parts: [id] }) => ({
      ...ok(
        zip(
          run(id).flatMap((each) =>
            stepsOf(each).map(({ name, log }, index): [string, string] => [
              `${each.name}/${index + 1}_${name}.txt`,
              log,
            ]),
          ),
        ),
      ),
      headers: { "content-type": "application/zip" },
    }),
    "POST actions/runs/(\\d+)/rerun": ({ parts: [id] }) => again(run(id)),
    "POST actions/runs/(\\d+)/rerun-failed-jobs": ({ parts: [id] }) =>
      again(run(id).filter((each) => !isPassing(each))),
    "POST actions/jobs/(\\d+)/rerun": ({ parts: [id] }) => again([job(id)]),
  };
}
