import { PrrError } from "../base/errors";
import type { GitHub, ReadOptions } from "../github/client";
import {
  BranchAsBase,
  BranchCandidates,
  type PullAddress,
  PullId,
  RepositoryOwner,
  TrustFile,
} from "../github/generated/selections";
import {
  nodesOf,
  partOf,
  type Query,
  type ResultOf,
  type RootField,
  type Selection,
  type VariablesOf,
} from "../github/selection";
import { type BranchPull, type Candidates, doubtAbout, type Head, matchingPulls } from "./lookup/branch";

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

/** Branches to look for, likeliest first, and the number to use when none has a pull request. */
interface BranchSearch {
  heads: Head[];
  otherwise?: number;
}

type Fetch = (part: RootField) => Promise<Record<string, unknown>>;
type ByBranch = Candidates & { guess?: { nodes?: ({ number: number } | null)[] | null } };

const REPOSITORY = "repository(owner:$owner,name:$name)";
const NEWEST_OPEN = "pullRequests(headRefName:$branch,states:[OPEN],first:1,orderBy:{field:CREATED_AT,direction:DESC})";

/** One pull request, known by number or, until the first read, by its branch. */
export class Pull {
  constructor(
    readonly github: GitHub,
    readonly owner: string,
    readonly name: string,
    private which: number | BranchSearch,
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
        typeof this.which === "number" ? undefined : await this.findByBranch(this.which, fetch, part, fields, beside);
      variables.number = this.which;
      return guessed ?? fetch(part);
    });
    if (data.repository?.pullRequest) return data.repository.pullRequest;
    throw new PrrError("pr_not_found", `${this.label} was not found.`, "Check the number and --repo.");
  }

  /**
   * Settles the number. The same request asks for `fields` of the newest open pull request from a branch of that
   * name, and returns them when that is the one; asking them of every candidate would cost thirty times the points.
   */
  private async findByBranch(
    { heads, otherwise }: BranchSearch,
    fetch: Fetch,
    { types, values }: RootField,
    fields: string,
    beside: string,
  ): Promise<unknown> {
    const guessing = fields.includes("$number") ? "" : `guess:${NEWEST_OPEN}{nodes{${fields}}}`;
    for (const head of heads) {
      const { repository } = (await fetch({
        text: `${REPOSITORY}{${beside}${BranchCandidates.text}${head.unlessBase ? BranchAsBase.text : ""}${guessing}}`,
        types: { ...types, ...BranchCandidates.variables },
        values: { ...values, branch: head.branch },
      })) as { repository: ByBranch };
      const matching = await this.matching(repository, head);
      const number = matching[0]?.number;
      if (number === undefined) continue;
      const doubt = doubtAbout(matching, head.branch, otherwise);
      if (doubt) this.github.reporter.warn("notice", doubt);
      this.which = number;
      const { guess, ...rest } = repository;
      const pullRequest = nodesOf(guess).find((pull) => pull.number === number);
      return pullRequest && { repository: { ...rest, pullRequest } };
    }
    if (otherwise !== undefined) {
      this.which = otherwise;
      return undefined;
    }
    const hint = "Give its number or URL, or OWNER:BRANCH for a fork. Add --repo if it is in another repository.";
    throw new PrrError(
      "pr_not_found",
      `No pull request in ${this.label} comes from the branch "${heads[0]?.branch}".`,
      hint,
    );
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
