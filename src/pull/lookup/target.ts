import type { ErrorCode } from "../../base/error-codes";
import { PrrError } from "../../base/errors";
import type { Reporter, System } from "../../base/system";
import type { GhConfig } from "../../config/gh";
import type { Conduct } from "../../config/settings";
import type { Git } from "../../git/git";
import { GitHub } from "../../github/client";
import { RepositoryOwner } from "../../github/generated/selections";
import { defaultHost, findToken, knownHosts } from "../../github/host";
import { Transport } from "../../github/transport";
import { TrustGate } from "../../trust/gate";
import { type NamedRepository, type PullReference, parseRepository, type Repository } from "../names/reference";
import { Pull } from "../pull";
import { workflowPull, workflowRepository } from "./actions";
import { typedHead } from "./branch";
import { Checkout, type RecordedPull } from "./checkout";
import { isSameRepository } from "./own-checkout";

export interface TargetSources {
  system: System;
  reporter: Reporter;
  git: Git;
  ghConfig: GhConfig;
  /** The trust list of the flag or the user's config. */
  trusted(): string[] | undefined;
  conduct(): Conduct;
}

/** Which host, repository and pull request a command line means. Each is worked out only when asked for. */
export class Target {
  private readonly named?: NamedRepository;
  private client?: Promise<GitHub>;
  private found?: Promise<Pull>;
  private local?: Checkout;

  constructor(
    private readonly around: TargetSources,
    readonly reference: PullReference,
    repoFlag: string | undefined,
  ) {
    const { GH_REPO } = around.system.env;
    const flagged = repoFlag === undefined ? undefined : parseRepository(repoFlag, "--repo");
    this.named = reference.repository ?? flagged ?? (GH_REPO ? parseRepository(GH_REPO, "GH_REPO") : undefined);
  }

  get git(): Git {
    return this.around.git;
  }

  async host(): Promise<string> {
    const { system, ghConfig } = this.around;
    if (this.named?.host) return this.named.host;
    // With a single known host, the remotes have nothing to add and git need not be started.
    const askGit = !this.named && knownHosts(system.env, ghConfig).length > 1;
    return (askGit ? (await this.checkout.repository())?.host : undefined) ?? defaultHost(system.env, ghConfig);
  }

  async repository(): Promise<Repository> {
    const repository = this.named
      ? { ...this.named, host: await this.host() }
      : ((await this.checkout.repository()) ?? workflowRepository(this.around.system.env, await this.host()));
    if (repository) return repository;
    const hosts = knownHosts(this.around.system.env, this.around.ghConfig).join(" or ");
    const hint = "Pass -R OWNER/REPO or the pull request's URL.";
    throw await this.notInCheckout("no_repository", `No git remote here points to ${hosts}.`, hint);
  }

  /** Enough for a command that was given a node id. */
  github(): Promise<GitHub> {
    this.client ??= this.connect();
    return this.client;
  }

  pull(): Promise<Pull> {
    this.found ??= this.locate();
    return this.found;
  }

  private get checkout(): Checkout {
    this.local ??= new Checkout(this.git, knownHosts(this.around.system.env, this.around.ghConfig));
    return this.local;
  }

  private async connect(): Promise<GitHub> {
    const { system, reporter, ghConfig, trusted, conduct } = this.around;
    const host = await this.host();
    const transport = new Transport(
      system,
      host,
      await findToken(system, ghConfig, host),
      ghConfig.get("http_unix_socket"),
    );
    return new GitHub(system, reporter, transport, new TrustGate(trusted, reporter), conduct);
  }

  private async locate(): Promise<Pull> {
    const { number, branch } = this.reference;
    const which = number ?? (branch === undefined ? this.checkout.currentPull() : { heads: [typedHead(branch)] });
    // These run together, since each may start a process. Errors keep this order, so a missing token comes first.
    const steps = [this.github(), this.repository(), which] as const;
    await Promise.allSettled(steps);
    const [github, repository, current] = [await steps[0], await steps[1], await steps[2]];
    const { owner, name } = repository;
    if (typeof current === "number") return new Pull(github, owner, name, current);
    if ("number" in current) return this.recorded(github, repository, current);
    const otherwise = branch === undefined ? workflowPull(this.around.system.env, repository) : undefined;
    // For a comment, Actions checks out the default branch, whose own pull request is not the one commented on.
    const onEventsRef = current.heads[0]?.branch === this.around.system.env.GITHUB_REF_NAME;
    if (current.heads.length > 0 && !(otherwise && onEventsRef))
      return new Pull(github, owner, name, { ...current, otherwise });
    if (otherwise) return new Pull(github, owner, name, otherwise);
    const detached = await this.checkout.detachedPull();
    if ("number" in detached) return this.recorded(github, repository, detached);
    if (detached.commit || detached.heads.length > 0) return new Pull(github, owner, name, detached);
    const message = "No pull request was named, and no branch is checked out.";
    throw await this.notInCheckout("pr_not_found", message, "Give its number or URL.");
  }

  /** The checkout may well have the answer, if git is missing or refuses to read it. */
  private async notInCheckout(code: ErrorCode, message: string, hint: string): Promise<PrrError> {
    const fault = await this.git.fault();
    if (!fault) return new PrrError(code, message, hint);
    return new PrrError(code, fault.message, `${fault.hint} Or ${hint[0]?.toLowerCase()}${hint.slice(1)}`);
  }

  /** A number means nothing in another repository than the one that it was fetched from. */
  private async recorded(github: GitHub, repository: Repository, { number, from }: RecordedPull): Promise<Pull> {
    const { owner, name } = from?.host === repository.host && !this.named ? from : repository;
    const pull = new Pull(github, owner, name, number);
    if (from?.host !== repository.host || isSameRepository(from, pull)) return pull;
    // One of the two may be a former name.
    const asked = [from, pull].map(({ owner, name }) => ({ owner, name }));
    const [one, other] = await github.readEach(RepositoryOwner, asked, {
      tolerate: ({ type }) => type === "NOT_FOUND",
    });
    if (Bun.deepEquals(one, other)) return pull;
    const message = `This branch is ${from.owner}/${from.name}#${number}, and no pull request of ${owner}/${name}.`;
    throw new PrrError("pr_not_found", message, "Give its number or URL.");
  }
}
