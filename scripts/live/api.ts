// Plain requests through gh, so that what is learnt about GitHub does not pass through the product.

// biome-ignore lint/suspicious/noExplicitAny: the answers are what is being examined
export type Json = any;

export interface Reply {
  data?: Json;
  errors?: { type?: string; message: string }[];
}

/** True, or what was seen instead. */
export const held = (ok: boolean, seen: unknown) => ok || JSON.stringify(seen).slice(0, 300);

/** A pull request in a scratch repository, and a line of it that can take comments. */
export class Scratch {
  id = "";
  head = "";
  branch = "";
  /** Every error that GitHub has given so far. */
  readonly errors: NonNullable<Reply["errors"]> = [];

  constructor(
    readonly host: string,
    readonly repository: string,
    readonly number: number,
    readonly place: { path: string; line: number },
  ) {}

  async gh(args: string[], input?: object): Promise<Json> {
    const stdin = input && Buffer.from(JSON.stringify(input));
    const child = Bun.spawn(["gh", "api", "--hostname", this.host, ...args], { stdin, stderr: "pipe" });
    const [output, complaint] = await Promise.all([child.stdout.text(), child.stderr.text()]);
    if (!/^[[{]/.test(output)) throw new Error(complaint.trim());
    return JSON.parse(output);
  }

  async graphql(query: string, variables: object = {}): Promise<Reply> {
    // GitHub allows 80 new comments a minute, so a large write waits for the earlier ones to age.
    const large = JSON.stringify(variables).split('"body"').length > 10;
    if (query.startsWith("mutation") && process.env.GH_PRR_PACE !== "off") await Bun.sleep(large ? 60_000 : 2000);
    const reply: Reply = await this.gh(["graphql", "--input", "-"], { query, variables });
    this.errors.push(...(reply.errors ?? []));
    return reply;
  }

  /** The mutation's payload, or its `errors` in that place. */
  async mutate(name: string, input: object, fields = "clientMutationId"): Promise<Json> {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
    const { data, errors } = await this.graphql(`mutation($input:${type}){${name}(input:$input){${fields}}}`, {
      input,
    });
    return data?.[name] ?? { errors };
  }

  async pull(fields: string): Promise<Json> {
    const [owner, name] = this.repository.split("/");
    const query = `query($owner:String!,$name:String!,$number:Int!){repository(owner:$owner,name:$name){pullRequest(number:$number){${fields}}}}`;
    const { data, errors } = await this.graphql(query, { owner, name, number: this.number });
    if (errors) throw new Error(errors[0].message);
    return data.repository.pullRequest;
  }

  async refresh() {
    ({ id: this.id, headRefOid: this.head, headRefName: this.branch } = await this.pull("id headRefOid headRefName"));
  }

  async draftId(): Promise<string | undefined> {
    return (await this.pull("reviews(states:[PENDING],first:1){nodes{id}}")).reviews.nodes[0]?.id;
  }

  async openDraft(input: object = {}): Promise<string> {
    const made = await this.mutate(
      "addPullRequestReview",
      { pullRequestId: this.id, ...input },
      "pullRequestReview{id}",
    );
    if (made.errors) throw new Error(made.errors[0].message);
    return made.pullRequestReview.id;
  }

  async discardDraft() {
    const id = await this.draftId();
    if (id) await this.mutate("deletePullRequestReview", { pullRequestReviewId: id });
  }

  /** Commits files to the pull request's branch, and waits until the pull request has that head. `atOnce` runs before that wait. */
  async push(files: Record<string, string>, atOnce?: (commit: string) => Promise<void>) {
    const additions = Object.entries(files).map(([path, text]) => ({
      path,
      contents: Buffer.from(text).toString("base64"),
    }));
    const input = {
      branch: { repositoryNameWithOwner: this.repository, branchName: this.branch },
      expectedHeadOid: this.head,
      message: { headline: "gh prr smoke" },
      fileChanges: { additions },
    };
    const { commit, errors } = await this.mutate("createCommitOnBranch", input, "commit{oid}");
    if (errors) throw new Error(errors[0].message);
    await atOnce?.(commit.oid);
    for (let tries = 0; tries < 30; tries++) {
      await this.refresh();
      if (this.head === commit.oid) return;
      await Bun.sleep(1000);
    }
    throw new Error("The pull request did not take up the new commit.");
  }
}
