import { hasCode, PrrError } from "../base/errors";
import { loginKey } from "../base/login";
import { LAG_PAUSES_MS, LAGGING } from "../checks/head-checks";
import { postComment } from "../comments/conversation";
import { botNamed } from "../feedback/bots";
import { Account, RequestById, RequestByLogin, ReviewRequests, TeamId, UserId } from "../github/generated/selections";
import type { Mutation } from "../github/selection";
import { writeOne } from "../github/write";
import { withWriteLock } from "../github/write-lock";
import type { Pull } from "../pull/pull";
import { readAllowed } from "../pull/refusals";
import { isDueToBeAsked, type Requested, type Reviewer, requestedIn, takesRequests, UNNAMED_TEAM } from "./reviewers";
import { readStanding, type Standing } from "./standing";

const NAME = /^[\w.-]+(?:\/[\w.-]+)?$/;

export interface RequestResult {
  login: string;
  /** `skipped`: a bot that takes no requests. `not_requested`: GitHub accepted the request and did nothing. */
  status: "requested" | "already_requested" | "skipped" | "not_requested";
}

export interface RequestPlan {
  pullId: string;
  head: string;
  toAsk: Requested[];
  /** The bots that are asked by a comment. */
  toCall: { login: string; body: string }[];
  /** Those who need not, or cannot, be asked. */
  settled: RequestResult[];
  /** The open requests, by `loginKey`. */
  before: ReadonlySet<string>;
}

/** Whom to ask: those named, the `bots` that would not review the head unasked, or else those whose review is stale. Writes nothing. */
export async function planRequest(pull: Pull, names?: readonly string[], bots = false): Promise<RequestPlan> {
  const named = names && (await Promise.all(names.map((name) => reviewerNamed(pull, name))));
  const { data, reviewers, now } = await (named ? readStanding(pull) : readOnceCurrent(pull));
  if (data.state !== "OPEN")
    throw new PrrError("usage", `${pull.label} is ${data.state.toLowerCase()}.`, "Reviews are requested on open ones.");
  if (named?.some(({ login }) => loginKey(login) === loginKey(data.author?.login ?? "")))
    throw new PrrError("usage", "The author cannot review their own pull request.", "Leave them out of --reviewer.");
  const due = reviewers
    .filter((reviewer) => (bots ? reviewer.bot && isDueToBeAsked(reviewer, now) : needsAnotherLook(reviewer)))
    .map(({ login, bot }) => ({ login, bot: bot === true }));
  const before = new Set(requestedIn(data).map(({ login }) => loginKey(login)));
  const plan: RequestPlan = { pullId: data.id, head: data.headRefOid, toAsk: [], toCall: [], settled: [], before };
  for (const [key, who] of new Map((named ?? due).map((each) => [loginKey(each.login), each]))) {
    const body = bots && botNamed(who.login)?.askedBy;
    if (before.has(key)) plan.settled.push({ login: who.login, status: "already_requested" });
    else if (body) plan.toCall.push({ login: who.login, body });
    else if (!named && who.bot && !takesRequests(who.login)) plan.settled.push({ login: who.login, status: "skipped" });
    else plan.toAsk.push(who);
  }
  return plan;
}

/** Adds to the open requests, and reads them again: https://github.com/mfittko/dev-loops/issues/1985 */
export async function requestReviews(pull: Pull, plan: RequestPlan): Promise<RequestResult[]> {
  for (const { body } of plan.toCall) await postComment(pull, { id: plan.pullId, headRefOid: plan.head }, body);
  const others = [...plan.toCall.map(({ login }): RequestResult => ({ login, status: "requested" })), ...plan.settled];
  if (plan.toAsk.length === 0) return others;
  await withWriteLock(pull.github, `request ${plan.pullId}`, async ({ lastHeld }) => {
    if (lastHeld === undefined || (await resultsOf(pull, plan)).some(({ status }) => status !== "requested"))
      await send(pull, plan);
  });
  return [...(await resultsOf(pull, plan)), ...others];
}

/** Until GitHub has taken a push in, no review looks stale. */
async function readOnceCurrent(pull: Pull): Promise<Standing> {
  for (const pause of [...LAG_PAUSES_MS, undefined]) {
    const standing = await readStanding(pull);
    if (!standing.checks.head.lagging) return standing;
    if (pause) await pull.github.system.sleep(pause);
  }
  throw new PrrError("timeout", `${LAGGING} Nobody was asked.`, "Run it again in a minute.");
}

function needsAnotherLook({ login, stale, coversHead, latest }: Reviewer): boolean {
  return stale === true && !coversHead && login !== "ghost" && !latest?.review?.byViewer;
}

async function reviewerNamed(pull: Pull, given: string): Promise<Requested> {
  if (given.toLowerCase() === "@me") return { login: (await pull.github.read(Account, {})).viewer.login, bot: false };
  const login = loginKey(given);
  if (NAME.test(login)) return { login, bot: /\[bot\]$/i.test(given) || botNamed(login) !== undefined };
  throw new PrrError("usage", `"${given}" is not a reviewer.`, "Give a login, ORG/TEAM or Copilot.");
}

async function resultsOf(pull: Pull, { toAsk, before }: RequestPlan): Promise<RequestResult[]> {
  const { data } = await readAllowed(pull, [ReviewRequests], {});
  const now = requestedIn(data).map(({ login }) => loginKey(login));
  const asked = toAsk.map(({ login }) => loginKey(login));
  // A team may hand its request on to some of its members, or have a name that the token may not read.
  const standsForTeam = now.some((key) => key === UNNAMED_TEAM || !(before.has(key) || asked.includes(key)));
  return toAsk.map(({ login }) => ({
    login,
    status: now.includes(loginKey(login)) || (isTeam(login) && standsForTeam) ? "requested" : "not_requested",
  }));
}

function isTeam(login: string): boolean {
  return login.includes("/");
}

async function send(pull: Pull, plan: RequestPlan): Promise<void> {
  const readBack = async (): Promise<(true | undefined)[]> => [
    (await resultsOf(pull, plan)).some(({ status }) => status === "requested") || undefined,
  ];
  const write = <R, V>(mutation: Mutation<R, V>, input: V): Promise<true> =>
    writeOne(pull.github, { mutation, readBack, result: () => true as const }, input);
  const others = plan.toAsk.filter(({ bot }) => !bot).map(({ login }) => login);
  const botLogins = plan.toAsk.filter(({ bot }) => bot).map(({ login }) => `${login}[bot]`);
  const [userLogins, teamSlugs] = [others.filter((login) => !isTeam(login)), others.filter(isTeam)];
  // Without `union`, every other request would be withdrawn.
  const common = { pullRequestId: plan.pullId, union: true };
  try {
    await write(RequestByLogin, { input: { ...common, userLogins, botLogins, teamSlugs } });
  } catch (error) {
    if (hasCode(error, "not_found")) throw error.with({}, "Check the logins. A team is written ORG/TEAM.");
    if (!hasCode(error, "unsupported_host") || botLogins.length > 0) throw error;
    const idsOf = (names: string[]): Promise<string[]> => Promise.all(names.map((name) => nodeIdOf(pull, name)));
    const [userIds, teamIds] = await Promise.all([idsOf(userLogins), idsOf(teamSlugs)]);
    await write(RequestById, { input: { ...common, userIds, teamIds } });
  }
}

/** Older hosts take only ids. */
async function nodeIdOf({ github }: Pull, name: string): Promise<string> {
  const [login = "", slug] = name.split("/");
  const options = { tolerate: ({ type }: { type?: string }) => type === "NOT_FOUND" };
  const found = slug
    ? (await github.read(TeamId, { login, slug }, options)).organization?.team
    : (await github.read(UserId, { login }, options)).user;
  if (found) return found.id;
  throw new PrrError(
    "not_found",
    `No user or team is called "${name}".`,
    "Check the name. A team is written ORG/TEAM.",
  );
}
