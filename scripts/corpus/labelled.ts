import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Cli } from "../../test/support/cli";
import { readJsonLines } from "../lib/json-lines";
import { markdownTable } from "../lib/table";
import { loadCapture } from "../stand-in/capture";

// biome-ignore lint/suspicious/noExplicitAny: captures come in several loose shapes
type Json = Record<string, any>;

/** Where a post is: a JSON file by its Git blob id, and the path to the post in it. */
export interface PostPointer {
  blob: string;
  json_path: string;
  author: string;
  kind: "inline" | "review" | "comment";
}

/** A line of posts.jsonl. */
interface PostLabel extends PostPointer {
  /** 0 for noise. */
  findings: number;
  own?: boolean;
  severity?: string;
  places?: string[];
}

/** A comment, or with `place` a finding in a review. */
type Member = { github_id: number; place?: string };

/** A line of pulls.jsonl. */
interface PullLabel {
  name: string;
  pr_author?: string;
  files: { blob: string }[];
  duplicates?: Member[][];
  distinct?: Member[][];
}

interface Shown {
  id: string;
  path?: string;
  line?: number;
  severity?: string;
  noise?: true;
  unsure?: true;
  duplicates?: string[];
  related?: string[];
}

const MEASURES = {
  lost: "Findings lost",
  lumped: "Findings lumped with another",
  extra: "Items beyond the labelled findings",
  noise: "Noise posts listed without `unsure`",
  severity: "Severities misread",
  places: "Places missed",
  unconnected: "Groups of duplicates neither merged nor related",
  merged: "Distinct pairs merged",
  related: "Distinct pairs related",
} as const;
export type Tally = Record<keyof typeof MEASURES, { wrong: number; total: number; where: string[] }>;

export async function labelledTables(labels: string, files: string): Promise<string> {
  const tally = await measureLabelled(labels, files);
  const rows = Object.entries(MEASURES).map(([key, name]) => {
    const { wrong, total } = tally[key as keyof Tally];
    return [name, `${wrong} of ${total}`];
  });
  return markdownTable(["Labelled data", "Count"], rows);
}

/** Loads each labelled pull request into the stand-in, and compares `feedback list` with the labels. */
export async function measureLabelled(labels: string, files: string): Promise<Tally> {
  const blank = Object.keys(MEASURES).map((key) => [key, { wrong: 0, total: 0, where: [] }]);
  const tally: Tally = Object.fromEntries(blank);
  const posts = linesOf<PostLabel>(join(labels, "posts.jsonl"));
  const pulls = linesOf<PullLabel>(join(labels, "pulls.jsonl"));
  const inPulls = new Set(pulls.flatMap((pull) => pull.files.map(({ blob }) => blob)));
  const loose = posts.filter(({ blob }) => !inPulls.has(blob));
  for (const pull of pulls) {
    const own = posts.filter((post) => pull.files.some(({ blob }) => blob === post.blob));
    await measurePull(pull, own, files, tally);
  }
  if (loose.length > 0) await measurePull({ name: "loose", files: [] }, loose, files, tally);
  return tally;
}

async function measurePull(pull: PullLabel, labels: PostLabel[], files: string, tally: Tally): Promise<void> {
  const posts = labels.map((label, index) => ({ label, post: postOf(label, files, index) }));
  const cli = await new Cli().start();
  const folder = mkdtempSync(join(tmpdir(), "prr-labelled-"));
  try {
    for (const [kind, name] of Object.entries({ inline: "comments", review: "reviews", comment: "issue-comments" })) {
      const ofKind = posts.filter(({ label }) => label.kind === kind).map(({ post }) => post);
      writeFileSync(join(folder, `${name}.json`), JSON.stringify(ofKind));
    }
    const loaded = loadCapture(cli.repository, folder);
    const viewer = posts.find(({ label }) => label.own)?.post.user.login;
    if (viewer) cli.github.world.viewer = viewer;
    if (pull.pr_author) Object.assign(loaded, { author: pull.pr_author });
    const { items } = (await cli.prr("feedback list 42 --all --brief")).json as { items: Shown[] };
    const idOf = (post: Json): string =>
      loaded.threads.find(({ comments }) => comments.some(({ id }) => id === post.node_id))?.id ?? post.node_id;
    const shown = await shownByPost(cli, items);
    for (const { label, post } of posts)
      scorePost(label, shown.get(idOf(post)) ?? [], `${pull.name} ${label.json_path}`, tally);
    const find = ({ github_id, place }: Member): string | undefined =>
      shown
        .get(idOf(posts.find(({ post }) => post.id === github_id)?.post ?? {}))
        ?.find(({ path, line }) => !place || `${path}:${line}` === place)?.id;
    scoreGroups(pull, items, find, tally);
  } finally {
    cli.close();
    rmSync(folder, { recursive: true });
  }
}

/** What is shown of each post or thread. A merged finding is looked up for its own place and rating. */
async function shownByPost(cli: Cli, items: Shown[]): Promise<Map<string, Shown[]>> {
  const ids = items.flatMap(({ duplicates = [] }) => duplicates);
  const merged: Shown[] = ids.length > 0 ? (await cli.prr("feedback view 42", ids)).json : [];
  return Map.groupBy(
    [...items, ...merged].filter(({ noise }) => !noise),
    ({ id }) => id.split(".")[0] ?? "",
  );
}

function count(tally: Tally, key: keyof Tally, wrong: number, total: number, where: string): void {
  tally[key].wrong += wrong;
  tally[key].total += total;
  if (wrong > 0) tally[key].where.push(`${where} (${wrong})`);
}

function scorePost({ findings, severity, places, kind }: PostLabel, shown: Shown[], where: string, tally: Tally): void {
  const sure = shown.filter(({ unsure }) => !unsure).length;
  if (findings === 0) {
    count(tally, "noise", Number(sure > 0), 1, where);
    return;
  }
  count(tally, "lost", shown.length === 0 ? findings : 0, findings, where);
  count(tally, "lumped", shown.length > 0 ? Math.max(0, findings - Math.max(1, sure)) : 0, findings, where);
  count(tally, "extra", Math.max(0, sure - findings), findings, where);
  if (severity) count(tally, "severity", Number(!shown.some((item) => item.severity === severity)), 1, where);
  // A thread's place is GitHub's, and not read from its text.
  if (!places || kind === "inline") return;
  const missed = places.filter((place) => !shown.some(({ path, line }) => `${path}:${line}` === place));
  count(tally, "places", missed.length, places.length, where);
}

function scoreGroups(
  pull: PullLabel,
  items: Shown[],
  find: (member: Member) => string | undefined,
  tally: Tally,
): void {
  const itemsOf = (group: Member[]): (Shown | undefined)[] =>
    group.map(find).map((id) => items.find((item) => item.id === id || item.duplicates?.includes(id ?? "")));
  const linked = (a?: Shown, b?: Shown): boolean =>
    a !== undefined && b !== undefined && (a === b || a.related?.includes(b.id) === true);
  for (const [index, group] of (pull.duplicates ?? []).map(itemsOf).entries()) {
    const connected = group.every((one, at) => group.some((other, otherAt) => at !== otherAt && linked(one, other)));
    count(tally, "unconnected", Number(!connected), 1, `${pull.name} group ${index}`);
  }
  for (const [index, [one, other]] of (pull.distinct ?? []).map(itemsOf).entries()) {
    count(tally, "merged", Number(one === other), 1, `${pull.name} pair ${index}`);
    count(tally, "related", Number(one !== other && linked(one, other)), 1, `${pull.name} pair ${index}`);
  }
}

/** The labelled post, in REST's shape whatever shape it was saved in. */
export function postOf({ blob, json_path, author, kind }: PostPointer, files: string, index: number): Json {
  if (!existsSync(join(files, blob))) throw new Error(`${files} lacks the blob ${blob}.`);
  const bytes = readFileSync(join(files, blob));
  const file = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16" : "utf-8").decode(bytes));
  const post: Json = json_path
    .split("/")
    .filter(Boolean)
    .reduce((value, key) => value[key], file);
  const login = author === "human" ? ((post.user ?? post.author ?? post.actor)?.login ?? post.comment_author) : author;
  const place = kind === "inline" && !post.path ? { path: `file-${index}`, line: 1 } : {};
  return {
    ...post,
    ...place,
    id: typeof post.id === "number" ? post.id : index + 1,
    node_id: post.node_id ?? `POST_${index}`,
    user: { login },
    body: post.body ?? post.comment_body,
    created_at: post.created_at ?? post.createdAt ?? "2020-01-01T00:00:00Z",
  };
}

function linesOf<T>(path: string): T[] {
  return existsSync(path) ? readJsonLines<T>(path) : [];
}
