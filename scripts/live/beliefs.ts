import { held, type Json, type Scratch } from "./api";
import { MERGING_BELIEFS } from "./merging";

/** Something that the product or the stand-in takes for true of GitHub, and that no recording confirms. */
export interface Belief {
  claim: string;
  /** It commits files to the pull request's branch. */
  pushes?: boolean;
  /** True when the claim held; otherwise what was seen. Undefined when it could not be tried. */
  check(scratch: Scratch): Promise<true | string | undefined>;
  /** Said when it could not be tried. */
  untried?: string;
}

const THREAD = "thread{id comments(first:1){nodes{id diffHunk}}}";
const lines = (count: number, prefix: string) =>
  Array.from({ length: count }, (_, at) => `${prefix} ${at + 1}\n`).join("");

function addThread(scratch: Scratch, pullRequestReviewId: string, more: object = {}) {
  return scratch.mutate(
    "addPullRequestReviewThread",
    { pullRequestReviewId, ...scratch.place, body: "smoke", ...more },
    THREAD,
  );
}

async function publishedThread(scratch: Scratch): Promise<string> {
  const pullRequestReviewId = await scratch.openDraft();
  const { thread } = await addThread(scratch, pullRequestReviewId);
  await scratch.mutate("submitPullRequestReview", { pullRequestReviewId, event: "COMMENT" });
  return thread.id;
}

function reply(scratch: Scratch, pullRequestReviewThreadId: string, body: string) {
  return scratch.mutate("addPullRequestReviewThreadReply", { pullRequestReviewThreadId, body }, "comment{id state}");
}

async function commentsOf(scratch: Scratch, id: string): Promise<Json[]> {
  const query = "query($id:ID!){node(id:$id){...on PullRequestReviewThread{comments(last:9){nodes{state}}}}}";
  return (await scratch.graphql(query, { id })).data.node.comments.nodes;
}

/** The time of the head's earliest check suite, which stands in for the time of the push. */
async function firstSuiteAt(scratch: Scratch): Promise<number | undefined> {
  const { commits } = await scratch.pull("commits(last:1){nodes{commit{checkSuites(first:100){nodes{createdAt}}}}}");
  const times = commits.nodes[0].commit.checkSuites.nodes.map(({ createdAt }: Json) => Date.parse(createdAt));
  return times.length > 0 ? Math.min(...times) : undefined;
}

const STATUS_BELIEFS: Belief[] = [
  {
    claim: "A published reply makes an empty review of the head, in which no thread opens",
    async check(scratch) {
      await reply(scratch, await publishedThread(scratch), "smoke");
      const { reviews, reviewThreads } = await scratch.pull(
        "reviews(last:1){nodes{id body state commit{oid}}} reviewThreads(last:1){nodes{comments(first:1){nodes{pullRequestReview{id}}}}}",
      );
      const [{ id, body, state, commit }] = reviews.nodes;
      const opening = reviewThreads.nodes[0].comments.nodes[0].pullRequestReview.id;
      return held(id !== opening && body === "" && state === "COMMENTED" && commit.oid === scratch.head, reviews);
    },
  },
  {
    claim: "An edit keeps a comment's id, sets lastEditedAt, and brings it first in the order of updates",
    async check(scratch) {
      const post = (body: string) =>
        scratch.mutate("addComment", { subjectId: scratch.id, body }, "commentEdge{node{id}}");
      const { id } = (await post("smoke one")).commentEdge.node;
      await post("smoke two");
      await scratch.mutate("updateIssueComment", { id, body: "smoke, edited" });
      const { comments } = await scratch.pull(
        "comments(first:1,orderBy:{field:UPDATED_AT,direction:DESC}){nodes{id lastEditedAt}}",
      );
      return held(comments.nodes[0].id === id && comments.nodes[0].lastEditedAt !== null, comments);
    },
  },
  {
    claim: "A reaction names its author, with [bot] for an app (run it once with an app's token)",
    async check(scratch) {
      const input = { subjectId: scratch.id, content: "ROCKET" };
      await scratch.mutate("addReaction", input);
      const { reactions } = await scratch.pull("reactions(last:1){nodes{user{login}}}");
      await scratch.mutate("removeReaction", input);
      const { viewer } = (await scratch.graphql("query{viewer{login}}")).data;
      return held(reactions.nodes[0]?.user?.login === viewer.login, { reactions, viewer });
    },
  },
  {
    claim: "This token may read the base's required checks (run it once with each kind of token)",
    async check(scratch) {
      const fields = "baseRef{refUpdateRule{requiredStatusCheckContexts} rules(first:100){nodes{type}}}";
      return scratch.pull(fields).then(({ baseRef }) => held(Boolean(baseRef?.rules), baseRef), String);
    },
  },
  {
    claim: "The merge state is CLEAN, HAS_HOOKS or UNSTABLE only once every required check has reported",
    untried: "it needs branch protection that requires a check which never runs",
    async check(scratch) {
      const { mergeStateStatus, baseRef, commits } = await scratch.pull(
        "mergeStateStatus baseRef{refUpdateRule{requiredStatusCheckContexts}} commits(last:1){nodes{commit{statusCheckRollup{contexts(first:100){nodes{...on CheckRun{name} ...on StatusContext{name:context}}}}}}}",
      );
      const reported = commits.nodes[0].commit.statusCheckRollup?.contexts.nodes.map((each: Json) => each?.name) ?? [];
      const required: string[] = baseRef.refUpdateRule?.requiredStatusCheckContexts ?? [];
      if (required.every((name) => reported.includes(name))) return undefined;
      return held(!["CLEAN", "HAS_HOOKS", "UNSTABLE"].includes(mergeStateStatus), mergeStateStatus);
    },
  },
  {
    claim: "A push moves the pull request's updatedAt",
    pushes: true,
    async check(scratch) {
      await scratch.push({ [`smoke-${Date.now()}.txt`]: "smoke\n" });
      const { updatedAt, commits } = await scratch.pull("updatedAt commits(last:1){nodes{commit{committedDate}}}");
      const { committedDate } = commits.nodes[0].commit;
      return held(updatedAt >= committedDate, { updatedAt, committedDate });
    },
  },
  {
    claim: "The first check suite is made within 10 seconds of a push",
    pushes: true,
    untried: "none was made in a minute; it needs a workflow that runs on pull requests",
    async check(scratch) {
      await scratch.push({ [`smoke-${Date.now()}.txt`]: "smoke\n" });
      const { commits } = await scratch.pull("commits(last:1){nodes{commit{committedDate}}}");
      if (process.env.GH_PRR_PACE !== "off") await Bun.sleep(60_000);
      const made = await firstSuiteAt(scratch);
      if (made === undefined) return undefined;
      const seconds = (made - Date.parse(commits.nodes[0].commit.committedDate)) / 1000;
      return held(seconds <= 10, { seconds });
    },
  },
];

export const BELIEFS: Belief[] = [
  {
    claim: "Submitting without a body keeps the draft's",
    async check(scratch) {
      const pullRequestReviewId = await scratch.openDraft({ body: "smoke" });
      const input = { pullRequestReviewId, event: "COMMENT" };
      const answer = await scratch.mutate("submitPullRequestReview", input, "pullRequestReview{body}");
      return held(answer.pullRequestReview?.body === "smoke", answer);
    },
  },
  {
    claim: "The answer to a published reply says SUBMITTED",
    async check(scratch) {
      const answer = await reply(scratch, await publishedThread(scratch), "smoke");
      return held(answer.comment?.state === "SUBMITTED", answer);
    },
  },
  {
    claim: "Two replies sent at once are both published",
    async check(scratch) {
      const id = await publishedThread(scratch);
      await Promise.all(["smoke one", "smoke two"].map((body) => reply(scratch, id, body)));
      const comments = await commentsOf(scratch, id);
      return held(comments.filter(({ state }) => state === "SUBMITTED").length === 3, comments);
    },
  },
  {
    claim: "Pages from the end give the same threads as pages from the start",
    async check(scratch) {
      const page = async (args: string) =>
        (await scratch.pull(`reviewThreads(${args}){nodes{id}pageInfo{startCursor}}`)).reviewThreads;
      const [all, last] = [await page("last:2"), await page("last:1")];
      const before = await page(`last:1,before:${JSON.stringify(last.pageInfo.startCursor)}`);
      const forward = (await page("first:100")).nodes;
      const same = Bun.deepEquals([...before.nodes, ...last.nodes], all.nodes);
      return held(same && (forward.length === 100 || Bun.deepEquals(forward.slice(-2), all.nodes)), [
        all,
        before,
        last,
      ]);
    },
  },
  {
    claim: "Every comment in a thread names its review",
    async check(scratch) {
      const { reviewThreads } = await scratch.pull(
        "reviewThreads(last:50){nodes{comments(first:20){nodes{id pullRequestReview{id}}}}}",
      );
      const orphans = reviewThreads.nodes
        .flatMap(({ comments }: Json) => comments.nodes)
        .filter((each: Json) => !each.pullRequestReview);
      return held(orphans.length === 0, orphans);
    },
  },
  {
    claim: "A thread refused with null leaves an empty draft behind",
    async check(scratch) {
      const input = { pullRequestId: scratch.id, ...scratch.place, line: 999_999, body: "smoke" };
      const answer = await scratch.mutate("addPullRequestReviewThread", input, THREAD);
      return held(answer.thread === null && (await scratch.draftId()) !== undefined, answer);
    },
  },
  {
    claim: "A draft without a body vanishes with its last comment",
    async check(scratch) {
      const { thread } = await addThread(scratch, await scratch.openDraft());
      await scratch.mutate("deletePullRequestReviewComment", { id: thread.comments.nodes[0].id });
      return (await scratch.draftId()) === undefined || "the draft stayed";
    },
  },
  {
    claim: "An inline comment holds 65,536 characters, and no more",
    async check(scratch) {
      const id = await scratch.openDraft();
      const [full, over] = [
        await addThread(scratch, id, { body: "x".repeat(65_536) }),
        await addThread(scratch, id, { body: "x".repeat(65_537) }),
      ];
      return held(Boolean(full.thread) && !over.thread, { full: full.errors ?? "taken", over: over.errors ?? "taken" });
    },
  },
  {
    claim: "A review takes 50 threads in one write",
    async check(scratch) {
      await scratch.openDraft({
        threads: Array.from({ length: 50 }, (_, at) => ({ ...scratch.place, body: `smoke ${at}` })),
      });
      const [{ comments }] = (
        await scratch.pull("reviews(states:[PENDING],first:1){nodes{comments(first:1){totalCount}}}")
      ).reviews.nodes;
      return held(comments.totalCount === 50, comments);
    },
  },
  {
    claim: "Ten mutations pass in one request, for at most ten points",
    async check(scratch) {
      const input = { pullRequestReviewId: await scratch.openDraft(), ...scratch.place, body: "smoke" };
      const left = async () => (await scratch.graphql("query{rateLimit{remaining}}")).data.rateLimit?.remaining ?? 0;
      const before = await left();
      const fields = Array.from(
        { length: 10 },
        (_, at) => `a${at}:addPullRequestReviewThread(input:$input){thread{id}}`,
      );
      const { errors } = await scratch.graphql(
        `mutation($input:AddPullRequestReviewThreadInput!){${fields.join("")}}`,
        { input },
      );
      const points = before - (await left());
      return held(!errors && points <= 11, { errors, points });
    },
  },
  {
    claim: "This token may resolve threads (run it once with each kind of token)",
    async check(scratch) {
      const answer = await scratch.mutate(
        "resolveReviewThread",
        { threadId: await publishedThread(scratch) },
        "thread{isResolved}",
      );
      return held(answer.thread?.isResolved === true, answer);
    },
  },
  {
    claim: "The host has the fields that older ones lack",
    async check(scratch) {
      const wanted = [
        "PullRequestReview.isMinimized",
        "Mutation.addPullRequestReviewThreadReply",
        "Mutation.requestReviewsByLogin",
        "Ref.rules",
      ];
      const lacking: string[] = [];
      for (const [name, field] of wanted.map((each) => each.split("."))) {
        const { data } = await scratch.graphql("query($name:String!){__type(name:$name){fields{name}}}", { name });
        if (!data.__type.fields.some((each: Json) => each.name === field)) lacking.push(`${name}.${field}`);
      }
      return held(lacking.length === 0, { lacking });
    },
  },
  ...STATUS_BELIEFS,
  ...MERGING_BELIEFS,
  {
    claim: "A thread added to a draft from before a push counts lines in the new head",
    pushes: true,
    async check(scratch) {
      const path = `smoke-${Date.now()}.txt`;
      await scratch.push({ [path]: lines(5, "old") });
      const id = await scratch.openDraft({ body: "smoke" });
      await scratch.push({ [path]: lines(2, "new") + lines(5, "old") });
      const answer = await addThread(scratch, id, { path, line: 3 });
      return held(answer.thread?.comments.nodes[0].diffHunk.trimEnd().endsWith("+old 1") ?? false, answer);
    },
  },
  {
    claim: "A line comment on a file without a patch is refused as too large",
    pushes: true,
    async check(scratch) {
      const path = `smoke-${Date.now()}.txt`;
      await scratch.push({ [path]: lines(25_000, "a line of a file that is too large to show") });
      const answer = await addThread(scratch, await scratch.openDraft(), { path, line: 1 });
      return held(/too (large|big)/.test(answer.errors?.[0].message ?? ""), answer);
    },
  },
  {
    claim: "Files past a megabyte of patches come with counts of 0, and a smaller page brings them back",
    pushes: true,
    async check(scratch) {
      await scratch.push(
        Object.fromEntries(
          Array.from({ length: 30 }, (_, at) => [`zz-smoke/${at}.txt`, lines(700, `${at} ${"x".repeat(60)}`)]),
        ),
      );
      const get = (query: string) => scratch.gh([`repos/${scratch.repository}/pulls/${scratch.number}/files?${query}`]);
      const files: Json[] = await get("per_page=100");
      const [alone] = await get(`per_page=1&page=${files.length}`);
      return held(files.at(-1).changes === 0 && Boolean(alone.patch), {
        inFullPage: files.at(-1).changes,
        alone: alone.changes,
      });
    },
  },
  {
    claim: "The creation throttle is an error of type UNPROCESSABLE",
    untried: "it was not met, and provoking it would lock the account out for an hour",
    async check({ errors }) {
      const met = errors.find(({ message }) => message.includes("too quickly"));
      return met && held(met.type === "UNPROCESSABLE", met);
    },
  },
  {
    claim: "A review that times out is made whole or not at all",
    untried: "a time-out cannot be had on demand; the product reads what was made either way",
    check: async () => undefined,
  },
];
