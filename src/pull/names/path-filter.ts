// `--path` on what people wrote. GitHub leaves a thread on its file's old name, so the filter has to follow renames.

import { PrrError } from "../../base/errors";
import { mapPooled, unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { inCheckout, isAbsolutePath, type PathOrigin } from "../../diff/paths";
import type { Git } from "../../git/git";
import { ChangedPaths } from "../../github/generated/selections";
import { nodesOf } from "../../github/selection";
import { listFiles } from "../changes/rest-files";
import type { Pull, PullData } from "../pull";
import { fileTextsIfAllowed } from "../versions/file-text";
import { givenPathMatcher, pathOrigin } from "./paths";
import { type NameChanges, nameChangesBetween, nameChangesIn } from "./renames";

const COMPARISONS_AT_ONCE = 4;

/** The file that something is about, by the name that it had at `commit`. */
export interface Mention {
  path: string;
  commit?: string;
  /** It was named without its folders. */
  nameOnly?: boolean;
}

interface Surroundings {
  pull: Pull;
  data: PullData<[typeof ChangedPaths]>;
  matches(path: string): boolean;
}

export class PathFilter {
  private readonly changedPaths = perObject((pull: Pull) => pull.read([ChangedPaths], {}));

  /** What only may be on a matching file is left out with a warning, but a gate keeps it. */
  constructor(
    private readonly git: Git,
    private readonly patterns: readonly string[],
    private readonly isGate = false,
  ) {}

  /** Asks for the changed files now, so that they come in the same round trip as what is to be filtered. */
  prepare(pull: Pull): void {
    this.changedPaths(pull).catch(() => undefined);
  }

  /** `mentionOf` is also given the paths of the changed files. */
  async keep<T>(
    pull: Pull,
    all: readonly T[],
    mentionOf: (each: T, changed: readonly string[]) => Mention | undefined,
  ): Promise<T[]> {
    const [data, origin] = await Promise.all([this.changedPaths(pull), pathOrigin(this.git, pull.name)]);
    const changed = nodesOf(data.files).map(({ path }) => path);
    const mentions = all.map((each) => mentionOf(each, changed));
    const known = mentions.filter((mention) => mention !== undefined);
    this.checkPlaced(pull, origin, [...changed, ...known.map(({ path }) => path)]);
    const matches = givenPathMatcher(this.patterns, origin);
    const others = known.filter(({ path }) => !matches(path));
    const { renamed, doubtful } = await this.follow({ pull, data, matches }, others);
    if (doubtful.length > 0) {
      const paths = unique(doubtful.map(({ path }) => path)).join(", ");
      const outcome = this.isGate ? "so it counts" : "and is left out. Add that path to see it";
      pull.github.reporter.warn(
        "notice",
        `What was said of ${paths} may be about a file that --path names, ${outcome}.`,
      );
    }
    const kept = new Set([...renamed, ...(this.isGate ? doubtful : [])]);
    return all.filter((_, at) => mentions[at] && (kept.has(mentions[at]) || matches(mentions[at].path)));
  }

  /** An absolute path from elsewhere is read by its end. If that fits nothing, nobody knows what was meant. */
  private checkPlaced(pull: Pull, origin: PathOrigin, paths: readonly string[]): void {
    const lost = this.patterns.find(
      (given) =>
        isAbsolutePath(given) &&
        inCheckout(given, origin) === undefined &&
        !paths.some(givenPathMatcher([given], origin)),
    );
    if (lost === undefined) return;
    const message = `--path ${lost} is outside the checkout, and fits no file of ${pull.label}.`;
    if (this.isGate) throw new PrrError("usage", message, "Give the path from the top of the repository.");
    pull.github.reporter.warn("notice", message);
  }

  /** Which of the mentions are of a matching file under another name, and which may be. */
  private async follow(
    around: Surroundings,
    mentions: readonly Mention[],
  ): Promise<{ renamed: Mention[]; doubtful: Mention[] }> {
    const { pull, data, matches } = around;
    const files = nodesOf(data.files).filter(({ changeType }) => changeType !== "DELETED");
    const types = new Map(files.map(({ path, changeType }) => [path, changeType]));
    // GitHub lists at most 3,000 files, so the matching one may be among the rest.
    const hasMatch = [...types.keys()].some(matches) || data.changedFiles > nodesOf(data.files).length;
    const strays = mentions.filter(({ path }) => !types.has(path));
    // A filter that matches no file may name one by its old name.
    const moved = hasMatch ? [] : mentions.filter(({ path }) => types.get(path) === "RENAMED");
    const earlier = strays.filter(({ commit }) => commit !== data.headRefOid);
    const commits = unique(earlier.flatMap(({ commit }) => commit ?? []));
    const readsRenames = moved.length > 0 || (strays.length > 0 && [...types.values()].includes("RENAMED"));
    const [fromBase, changes, atHead] = await Promise.all([
      readsRenames ? listFiles(pull, data).then((listed) => nameChangesIn(listed.files)) : nameChangesIn([]),
      mapPooled(commits, COMPARISONS_AT_ONCE, (commit) => nameChangesBetween(pull, this.git, commit, data.headRefOid)),
      fileTextsIfAllowed(pull, this.git, data.headRefOid, unique(earlier.map(({ path }) => path))),
    ]);
    const since = ({ commit }: Mention): NameChanges | undefined => changes[commits.indexOf(commit ?? "")];
    const newName = (mention: Mention): string | undefined =>
      since(mention)?.renamed.get(mention.path) ?? fromBase.renamed.get(mention.path);
    const oldNames = new Map([...fromBase.renamed].map(([before, after]) => [after, before]));
    const isMatch = (path: string | undefined): boolean => path !== undefined && matches(path);

    const mayMatch = (mention: Mention): boolean => {
      const { path, commit, nameOnly } = mention;
      const namesakes = nameOnly ? [...types.keys()].filter((each) => each.endsWith(`/${path}`)) : [];
      if (namesakes.length > 0) return namesakes.some(matches);
      if (commit === data.headRefOid || atHead.has(path)) return false;
      // A file that was rewritten as it was renamed looks like one removed and one added.
      const known = since(mention);
      return !known?.removed.includes(path) || known.added.some(matches);
    };
    return {
      renamed: [
        ...strays.filter((mention) => isMatch(newName(mention))),
        ...moved.filter(({ path }) => isMatch(oldNames.get(path))),
      ],
      doubtful: strays.filter((mention) => hasMatch && newName(mention) === undefined && mayMatch(mention)),
    };
  }
}
