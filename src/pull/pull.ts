import { PrrError } from "../base/errors";
import { shortSha } from "../base/text";
import type { GitHub, ReadOptions } from "../github/client";
import {
  BranchCandidates,
  CommitCandidates,
  type PullAddress,
  PullId,
  RepositoryOwner,
  TrustFile,
  UpstreamDoubts,
} from "../github/generated/selections";
import {
  nodesOf,
  ofType,
  partOf,
  type Query,
  type ResultOf,
  type RootField,
  type Selection,
  type VariablesOf,
} from "../github/selection";
import {
  type BranchPull,
  type Candidates,
  doubtAbout,
  type Head,
  matchingPulls,
  pullsAt,
  type WantedPull,
} from "./lookup/branch";

export type PullPart = Selection<unknown, unknown, "PullRequest">;

type Intersection<Union> = (Union extends unknown ? (value: Union) => void : never) extends (value: infer All) => void
  ? All
  : never;
export type PullData<Parts extends readonly PullPart[]> = Intersection<ResultOf<Parts[number] | typeof PullId>>;
export type PullVariables<Parts extends readonly PullPart[]> = Intersection<VariablesOf<Parts[number]>>;

export interface PullReadOptions extends ReadOptions {
  /** Only the viewer's words are wanted, so the trust setting need not be fetched. */
  ownWords?: boolean;
}

interface PullSearch extends WantedPull {
  /** The number to use when nothing is found. */
  otherwise?: number;
}

type Fetch = (part: RootField) => Promise<Record<string, unknown>>;
/** Asks for fields of the repository. */
type Ask = (part: RootField) => Promise<unknown>;
type FoundPull = { number: number; guess?: GuessedPull; rest: object };
type GuessedPull = { nodes?: ({ number: number } | null)[] | null };
type ByBranch = Candidates & { guess?: GuessedPull };
type ByCommit = ResultOf<typeof CommitCandidates> & { tip?: { guess?: GuessedPull } | null };

const REPOSITORY = "repository(owner:$owner,name:$name)";
const NEWEST = "first:1,orderBy:{field:CREATED_AT,direction:DESC}";

/** One pull request, known by number or, until the first read, by its branch or its head. */
export class Pull {
  constructor(
    readonly github: GitHub,
    readonly owner: string,
    readonly name: string,
    private which: number | PullSearch,
  ) {}

  static at(github: GitHub, { number, repository }: ResultOf<typeof PullAddress>): Pull {
    return new Pull(github, repository.owner.login, repository.name, number);
  }

  /** `owner/repo#42`, once it has been read. */
  get label(): string {
    return `${this.owner}/${this.name}${typeof this.which === "number" ? `#${this.which}` : ""}`;
  }

  /** Undefined until a pull request known by its branch has been read. */
  get number(): number | undefined {
    return typeof this.which === "number" ? this.which : undefined;
  }

  get restPath(): string {
    return `/repos/${this.owner}/${this.name}`;
  }

  /** Reads fragments of the pull request together, in one request plus further pages. */
  async read<const Parts extends readonly PullPart[]>(
    parts: Parts,
    given: PullVariables<Parts>,
    options: PullReadOptions = {},
  ): Promise<PullData<Parts>> {
    const fields = [PullId, ...parts].map((part) => part.text).join(" ");
    const words = parts.some((part) => part.words);
    const beside = words && !options.ownWords && this.github.gate.needsFile() ? TrustFile.text : "";
    const wrap = (text: string, extra = ""): string => `${REPOSITORY}{${extra}pullRequest(number:$number){${text}}}`;
    const query: Query<{ repository?: { pullRequest?: PullData<Parts> } }> = {
      name: parts[0]?.name ?? PullId.name,
      on: "Query",
      text: wrap(fields, beside),
      variables: Object.assign({}, ...parts.map((part) => part.variables), {
        owner: "String!",
        name: "String!",
        number: "Int!",
      }),
      connections: parts
        .flatMap((part) => part.connections ?? [])
        .map((connection) => ({
          ...connection,
          path: ["repository", "pullRequest", ...connection.path],
          forward: wrap(connection.forward),
          backward: connection.backward && wrap(connection.backward),
        })),
      words,
    };
    const variables = { ...(given as object), owner: this.owner, name: this.name, number: this.which };
    const data = await this.github.readFrom(query, variables, options, async (fetch) => {
      const part = partOf(query, variables);
      const guessed =
        typeof this.which === "number" ? undefined : await this.find(this.which, fetch, part, fields, beside);
      variables.number = this.which;
      return guessed ?? fetch(part);
    });
    if (data.repository?.pullRequest) return data.repository.pullRequest;
    throw new PrrError("pr_not_found", `${this.label} was not found.`, "Check the number and --repo.");
  }

  /**
   * Settles the number. The same request asks for `fields` of the newest candidate, and they are returned when that is
   * the one; asking them of every candidate would cost thirty times the points.
   */
  private async find(
    search: PullSearch,
    fetch: Fetch,
    part: RootField,
    fields: string,
    beside: string,
  ): Promise<unknown> {
    const { heads, commit, otherwise } = search;
    const ask: Ask = async ({ text, types, values }) => {
      const asked = { types: { ...part.types, ...types }, values: { ...part.values, ...values } };
      return (await fetch({ text: `${REPOSITORY}{${beside}${text}}`, ...asked })).repository;
    };
    const guessed = fields.includes("$number") ? undefined : `{nodes{${fields}}}`;
    let found: FoundPull | undefined;
    for (const head of heads) found ??= await this.findByBranch(head, ask, guessed, otherwise);
    if (commit) found ??= await this.findByCommit(commit, ask, guessed);
    const number = found?.number ?? otherwise;
    if (number === undefined) {
      const message = commit
        ? `No branch is checked out, and no open pull request in ${this.label} ends in ${shortSha(commit)}.`
        : `No pull request in ${this.label} comes from the branch "${heads[0]?.branch}".`;
      const hint = "Give its number or URL, or OWNER:BRANCH for a fork. Add --repo if it is in another repository.";
      throw new PrrError("pr_not_found", message, hint);
    }
    this.which = number;
    const pullRequest = nodesOf(found?.guess).find((pull) => pull.number === number);
    return pullRequest && { repository: { ...found?.rest, pullRequest } };
  }

  private async findByBranch(
    head: Head,
    ask: Ask,
    guessed?: string,
    ofWorkflow?: number,
  ): Promise<FoundPull | undefined> {
    const { branch, upstreamOf } = head;
    const parts = upstreamOf ? [BranchCandidates, UpstreamDoubts] : [BranchCandidates];
    const guessing = guessed ? `guess:pullRequests(headRefName:$branch,states:[OPEN],${NEWEST})${guessed}` : "";
    const { guess, ...rest } = (await ask({
      text: parts.map(({ text }) => text).join("") + guessing,
      types: Object.assign({}, ...parts.map(({ variables }) => variables)),
      values: { branch, ownBranch: `refs/heads/${upstreamOf}` },
    })) as ByBranch;
    const matching = await this.matching(rest, head);
    const doubt = doubtAbout(matching, branch, ofWorkflow);
    if (doubt) this.github.reporter.warn("notice", doubt);
    return matching[0] && { number: matching[0].number, guess, rest };
  }

  private async findByCommit(commit: string, ask: Ask, guessed?: string): Promise<FoundPull | undefined> {
    const guessing = guessed
      ? `tip:object(expression:$tip){...on Commit{guess:associatedPullRequests(${NEWEST})${guessed}}}`
      : "";
    const { text, variables: types } = CommitCandidates;
    const answer = (await ask({ text: text + guessing, types, values: { tip: commit } })) as ByCommit;
    const [number, ...others] = pullsAt(answer, commit);
    if (others.length > 0) {
      const message = `No branch is checked out, and #${[number, ...others].join(" and #")} end in ${shortSha(commit)}.`;
      throw new PrrError("pr_not_found", message, "Give the number of the one that you mean.");
    }
    const { tip, ...rest } = answer;
    // The newest may be another repository's, with the same number.
    const isAlone = nodesOf(ofType(tip)?.candidates).filter((each) => each.number === number).length === 1;
    return number === undefined ? undefined : { number, guess: isAlone ? tip?.guess : undefined, rest };
  }

  /** A remote may still say `old/shop` for a fork that moved to `new/shop`. So if none matches, it asks for today's owner. */
  private async matching(answer: Candidates, head: Head): Promise<BranchPull[]> {
    const found = matchingPulls(answer, head, this.owner);
    const remotes = head.homes.flatMap(({ owner, name }) => (name && owner !== this.owner ? { owner, name } : []));
    if (found.length > 0 || remotes.length === 0 || nodesOf(answer.candidates).length === 0) return found;
    const now = await this.github.readEach(RepositoryOwner, remotes, { tolerate: ({ type }) => type === "NOT_FOUND" });
    const homes = now.flatMap(({ repository }) => (repository ? { owner: repository.owner.login } : []));
    return matchingPulls(answer, { ...head, homes }, this.owner);
  }
}
