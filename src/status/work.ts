import { PrrError } from "../base/errors";
import type { Refs } from "../base/ref";
import { chooseChecks } from "../checks/chosen";
import { type JobLog, readLogs } from "../checks/logs";
import type { Entry } from "../feedback/entry";
import { type ItemJson, itemJson } from "../feedback/items";
import { type FeedbackList, listFeedback } from "../feedback/list";
import { findLocally } from "../feedback/local";
import { itemOf } from "../feedback/select";
import { isOpenOnlyForBot } from "../feedback/thread-entry";
import { findDefinitions } from "../git/definitions";
import type { Git } from "../git/git";
import { checkoutOf } from "../pull/lookup/own-checkout";
import type { Pull } from "../pull/pull";
import { type NearbyCode, readNearbyCode, type Spot } from "./nearby-code";
import type { Look } from "./next-move";
import type { Standing } from "./standing";
import type { Status, StatusOptions } from "./status";

/** Of more threads that are assumed to be answered, only those with an exchange get their code. */
const MOST_ASSUMED_WITH_CODE = 3;

/** What is behind the blockers that an agent has to mend, which it would otherwise ask for next. */
export interface Work {
  /** With only the items to answer. */
  list?: FeedbackList;
  assumed: ItemJson[];
  failures?: { jobs: JobLog[]; refs: Refs } | PrrError;
  code?: NearbyCode;
}

export async function readWork(
  pull: Pull,
  git: Git,
  { status, standing }: Look,
  options: StatusOptions & { withCode: boolean; skip?: number },
): Promise<Work> {
  const [list, assumed, failures] = await Promise.all([
    status.feedback.open > 0 ? toAnswer(pull, git, standing, options) : undefined,
    assumedItems(pull, git, standing, status.feedback.assumed_answered ?? []),
    failuresOf(pull, status),
  ]);
  if (!options.withCode) return { list, assumed, failures };
  const jobs = failures instanceof PrrError ? [] : (failures?.jobs ?? []);
  const byId = new Map(standing.feedback.entries.map((entry) => [entry.id, entry]));
  const listed = list?.items.slice(options.skip) ?? [];
  const isDoubtful = ({ id, unsure, bot }: ItemJson): boolean =>
    (unsure && bot) || isOpenOnlyForBot(byId.get(id) as Entry);
  const items = [
    ...listed.filter((item) => !isDoubtful(item)),
    ...assumed.filter((item) => assumed.length <= MOST_ASSUMED_WITH_CODE || hasExchange(item)),
  ];
  if (jobs.length + items.length === 0) return { list, assumed, failures };
  return { list, assumed, failures, code: await codeOf(await checkoutOf(pull, git, [status.pr.head]), jobs, items) };
}

/** More than one reply, as when an owner corrects their agent. */
export function hasExchange({ replies = [] }: ItemJson): boolean {
  return replies.length > 1;
}

/** A log mostly points at a test, and some items at nothing, so there the names that they mention matter as much. */
async function codeOf(checkout: Git, jobs: readonly JobLog[], items: readonly ItemJson[]): Promise<NearbyCode> {
  const parts = jobs.flatMap(({ excerpts = [], annotations = [] }) => [...excerpts, ...annotations]);
  const wordsOf = (placed: boolean): string[] =>
    items
      .filter(({ path }) => (path !== undefined) === placed)
      .flatMap(({ title, body = "", replies = [] }) => [title, body, ...replies.map((reply) => reply.body)]);
  const [named, mentioned] = await Promise.all([
    findDefinitions(checkout, [...parts.map((part) => ("text" in part ? part.text : part.message)), ...wordsOf(false)]),
    findDefinitions(checkout, wordsOf(true)),
  ]);
  const spots = [...parts, ...items.flatMap(spotsOf), ...named].flatMap(({ path, line }) =>
    path ? { path, line } : [],
  );
  return readNearbyCode(checkout, spots, mentioned);
}

async function toAnswer(pull: Pull, git: Git, { feedback }: Standing, options: StatusOptions): Promise<FeedbackList> {
  const list = await listFeedback(pull, feedback, git, { ignoreUnsure: options.ignoreUnsure }, { forReading: true });
  return { ...list, items: list.items.filter(({ answered }) => !answered) };
}

async function assumedItems(pull: Pull, git: Git, { feedback }: Standing, ids: readonly string[]): Promise<ItemJson[]> {
  const entries = feedback.entries.filter(({ id }) => ids.includes(id));
  const local = await findLocally(pull, git, entries, feedback.data.headRefOid);
  return entries.map((entry) => itemJson(itemOf(entry, [], feedback), {}, local.get(entry)));
}

/** The status holds without the logs, so a failure to read them is only reported. */
async function failuresOf(pull: Pull, { blockers, checks }: Status): Promise<Work["failures"]> {
  const has = (wanted: string): boolean => blockers.some(({ code }) => code === wanted);
  if (!has("checks_failed") && !has("queue_failed")) return undefined;
  try {
    const { chosen, refs } = await chooseChecks(pull);
    const counted = chosen.filter(({ check }) => has("queue_failed") || checks.failed?.includes(check.name));
    return counted.length > 0 ? { jobs: await readLogs(pull, counted, false), refs } : undefined;
  } catch (error) {
    if (error instanceof PrrError && error.code !== "cancelled") return error;
    throw error;
  }
}

function spotsOf({ path, line, original_line, local, also = [] }: ItemJson): Partial<Spot>[] {
  return [
    { path: local?.path ?? path, line: local?.line ?? line ?? original_line },
    ...also.map((other) => ({ path: other.path ?? path, line: other.line })),
  ];
}
