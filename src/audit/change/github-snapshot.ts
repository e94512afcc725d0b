import { posix } from "node:path";
import { chunk, unique } from "../../base/lists";
import type { Git } from "../../git/git";
import { DirectoryEntries } from "../../github/generated/selections";
import { ofType } from "../../github/selection";
import type { Pull } from "../../pull/pull";
import { fileTexts } from "../../pull/versions/file-text";
import { languageOf } from "./languages";
import { isMachineMade } from "./skip";
import { foldersOf, type Listing, type RepositoryFiles } from "./snapshot";

const DIRECTORIES_A_REQUEST = 25;
const MAX_DIRECTORIES = 400;
const MAX_SEARCHED_FILES = 300;

type TreeEntries = { name: string; type: string }[] | undefined;

/** A commit that this machine lacks, or has only a part of. GitHub cannot search one, so the files nearest to `changed` are read instead. */
export class GitHubSnapshot implements RepositoryFiles {
  readonly name: string;
  private readonly read = new Map<string, string | undefined>();
  private readonly entries = new Map<string, TreeEntries>();

  constructor(
    private readonly pull: Pull,
    private readonly git: Git,
    private readonly commit: string,
    private readonly changed: readonly string[],
  ) {
    this.name = `commit ${commit}`;
  }

  async texts(paths: readonly string[]): Promise<Map<string, string>> {
    const missing = paths.filter((path) => !this.read.has(path));
    const fetched = await fileTexts(this.pull, this.git, this.commit, missing);
    for (const path of missing) this.read.set(path, fetched.get(path));
    return new Map(
      paths.flatMap((path) => {
        const text = this.read.get(path);
        return text === undefined ? [] : [[path, text] as const];
      }),
    );
  }

  async list(directories: readonly string[]): Promise<Listing> {
    const paths: string[] = [];
    let level = [...directories];
    for (let left = MAX_DIRECTORIES + level.length; level.length > 0 && left > 0; ) {
      const taken = level.splice(0, left);
      left -= taken.length;
      await this.load(taken);
      const below = (type: string): string[] =>
        taken.flatMap((directory) =>
          (this.entries.get(directory) ?? []).flatMap((entry) =>
            entry.type === type ? posix.join(directory, entry.name) : [],
          ),
        );
      paths.push(...below("blob"));
      level = [...level, ...below("tree")];
    }
    return { paths, partial: level.length > 0 || (directories.includes("") && !this.entries.get("")) };
  }

  async candidates(_: string, wanted: (path: string) => boolean): Promise<Listing> {
    const listing = await this.list([""]);
    const [folders, languages] = [new Set(this.changed.flatMap(foldersOf)), new Set(this.changed.map(languageOf))];
    const nearness = (path: string): number =>
      100 * Number(languages.has(languageOf(path))) -
      200 * Number(isMachineMade(path)) +
      foldersOf(path).filter((folder) => folders.has(folder)).length;
    const ranked = listing.paths.map((path) => ({ path, rank: nearness(path) })).sort((a, b) => b.rank - a.rank);
    const paths = unique([...ranked.map(({ path }) => path), ...this.changed]).filter(wanted);
    return { paths: paths.slice(0, MAX_SEARCHED_FILES), partial: listing.partial || paths.length > MAX_SEARCHED_FILES };
  }

  private async load(directories: readonly string[]): Promise<void> {
    const { owner, name, github } = this.pull;
    const missing = directories.filter((directory) => !this.entries.has(directory));
    for (const some of chunk(missing, DIRECTORIES_A_REQUEST)) {
      const asked = some.map((directory) => ({ owner, name, expression: `${this.commit}:${directory}` }));
      const answers = await github.readEach(DirectoryEntries, asked);
      for (const [index, directory] of some.entries())
        this.entries.set(directory, ofType(answers[index]?.repository?.object)?.entries ?? undefined);
    }
  }
}
