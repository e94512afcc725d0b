// What a release leaves behind on GitHub and on the user's machine. stored.test.ts hands it to today's code.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Pull } from "../../scripts/stand-in/model";
import {
  checkOut,
  compilerLines,
  day,
  formatterPatch,
  OWN_AUDIT,
  POSTS,
  placelessReport,
  rdjsonlReport,
  sarifReport,
  writeAuditFiles,
  writtenReview,
} from "./inputs";
import { isSince, RELEASES } from "./releases";
import type { Session } from "./session";

export function withPosts(session: Session) {
  const pull = checkOut(session);
  for (const [at, [kind, author, body]] of POSTS.entries()) pull[kind]({ author, body, createdAt: day(at + 1) });
  pull.thread({ author: "maintainer", path: "src/a.ts", line: 10, body: "Why ten?", createdAt: day(20) });
  pull.thread({ author: "maintainer", path: "src/tax.ts", line: 10, body: "This hides faults.", createdAt: day(21) });
  return pull;
}

function postedByViewer(pull: Pull) {
  const mine = (posts) => posts.filter(({ author }) => author === "viewer");
  return {
    reviews: mine(pull.reviews).map(({ id, state, body }) => ({ id, state, body })),
    inline: pull.threads.flatMap(({ id: thread, path, line, side, startLine, startSide, comments }) =>
      mine(comments).map((comment) => ({
        ...(comment === comments[0] ? { path, line, side, startLine, startSide } : { thread }),
        review: comment.review.id,
        body: comment.body,
      })),
    ),
    comments: mine(pull.comments).map(({ body }) => body),
  };
}

/** Puts back on a pull request what a release posted there. */
export function restore(pull: Pull, { reviews, inline, comments }: ReturnType<typeof postedByViewer>) {
  const author = "viewer";
  const byId = new Map(reviews.map((review) => [review.id, pull.review({ ...review, author })]));
  for (const { thread, review, ...comment } of inline) {
    const said = { ...comment, author, review: byId.get(review) };
    if (thread) pull.reply(pull.world.nodes.get(thread), said);
    else pull.thread(said);
  }
  for (const body of comments) pull.comment({ author, body });
}

const ACTIONS = ["fixed", "wontfix", "by-design", "deferred", "acknowledged", "reply", "resolve"];

async function items(session: Session) {
  const { cli, prr, release } = session;
  const pull = withPosts(session);
  const listed = (await prr("feedback list")).json.items;
  const yaml = (await prr("feedback plan --format text")).stdout;
  const refOf = (id) =>
    yaml
      .split("\n")
      .find((line) => line.includes(`${id} # `))
      ?.split("# ")[1];
  const plan = listed.map(({ id }, at) => {
    const action = ACTIONS[at % ACTIONS.length];
    return { id, action, commit: action === "fixed" ? pull.head : undefined, body: `Answer ${at}.` };
  });
  cli.write("../plan.json", JSON.stringify(plan));
  (await prr("feedback respond --input ../plan.json")).json;
  (await prr("feedback summary --post", isSince(release, "fb10a83") ? ["-b", "My own words."] : [])).json;
  return {
    items: listed.map(({ id, path, line, body }) => ({ id, ref: refOf(id), path, line, body })),
    plan,
    posted: postedByViewer(pull),
  };
}

/** Ways to post a review. `input` is the report on code that stands so many lines lower. */
export const POSTINGS = {
  written: { command: "review post --input ../input --on-unplaced move", input: writtenReview },
  sarif: { command: "review post --input ../input", input: sarifReport },
  rdjsonl: { command: "review post --input ../input", input: rdjsonlReport },
  placeless: { command: "review post --input ../input", input: placelessReport },
  lines: { command: "review post --input ../input", input: compilerLines, since: "fb10a83" },
  patch: { command: "review post --input ../input", input: formatterPatch, since: "fb10a83" },
  audit: { command: `audit run 42 ${OWN_AUDIT} --post` },
};

async function reviews(session: Session) {
  const { cli, prr, release } = session;
  const pull = checkOut(session);
  writeAuditFiles(session);
  const posted = {};
  for (const [name, { command, input, since = RELEASES[0] }] of Object.entries(POSTINGS)) {
    if (!isSince(release, since)) continue;
    cli.write("../input", input?.() ?? "");
    (await prr(command)).json;
    posted[name] = postedByViewer(pull);
    Object.assign(pull, { reviews: [], threads: [] });
  }
  return posted;
}

/** Results name their tasks by id, and so open only while the ids are the same. */
async function tasks(session: Session) {
  checkOut(session);
  writeAuditFiles(session);
  const whole = isSince(session.release, "fb10a83")
    ? ["--base main --rules ../whole-rules", "42 --rules ../whole-rules"]
    : [];
  const ids = {};
  for (const flags of ["--base main", "42", "--base main --rules ../rules", ...whole]) {
    const { tasks } = (await session.prr("audit plan", flags)).json;
    ids[flags] = tasks.map(({ id, rule }) => ({ id, rule }));
  }
  return ids;
}

/** Writes that no read comes before, so that a rerun is known only by a record on the machine. */
export const recordedWrites = (pull: Pull) => [
  `comments reply --thread-id ${pull.threads[0].id} -b Once.`,
  "comments post 42 -b Once.",
  `review add-comment 42 --review-id ${pull.draftOf()?.id} --path src/a.ts --line 30 -b Once.`,
];

export const UNSENT = "An hour of work.\n\n    indented, with 値段";

async function machine(session: Session) {
  const { cli, prr } = session;
  const pull = withPosts(session);
  (await prr("diff view 42")).json;
  for (const line of recordedWrites(pull).slice(0, 2)) (await prr(line)).json;
  (await prr("review start 42")).json;
  (await prr(recordedWrites(pull)[2])).json;
  cli.github.fail("primary", () => true, 99);
  await prr("comments post 42 -F -", { stdin: UNSENT });
  const paths = [".local/state", ".cache"].flatMap((folder) =>
    [...new Bun.Glob(`${folder}/gh-prr/**`).scanSync({ cwd: cli.home, dot: true })].sort(),
  );
  // Times are kept as NOW, since records count only while they are recent.
  const files = paths.map((path) => [
    path.replace(/(?<=unsent\/)[\dT-]+-[\da-f]{8}/, "2025-01-01T000000-0123abcd"),
    readFileSync(join(cli.home, path), "utf8").replace(/\b\d{13}\b/, "NOW"),
  ]);
  return { files: Object.fromEntries(files), posted: postedByViewer(pull) };
}

/** With the refs among `items`, these are of every kind of thing. */
export async function refs(session: Session) {
  const pull = withPosts(session);
  pull.reply(pull.threads[0], { author: "carol", body: "I wonder too.", createdAt: day(22) });
  pull.check({ name: "lint", result: "FAILURE", log: "" });
  if (!isSince(session.release, "fb10a83")) return {};
  const printed = {};
  for (const command of ["threads view", "comments list", "checks list"]) {
    const { stdout } = await session.prr(command, "--format text");
    printed[command] = [...new Set(stdout.match(/\b[bcdfghjklmnpqrstvwxz]{5,}\b/g))].sort();
  }
  return printed;
}

async function commands({ prr }: Session) {
  const { hint } = (await prr("schema")).error;
  return hint.replace(/^Use one of: |\.$/g, "").split(", ");
}

export const STORES = { items, refs, reviews, tasks, machine, commands };
