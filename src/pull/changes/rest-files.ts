import { mapPooled, unique } from "../../base/lists";
import type { FileDiff, FileStatus } from "../../diff/model";
import { parseHunks } from "../../diff/parse";
import type { Pull } from "../pull";

export const MAX_LISTED_FILES = 3000;
const PAGE = 100;
/** Each divides the one before, so that a page's files fall into whole smaller pages. */
const SMALLER_PAGES = [10, 1];
const PAGES_AT_ONCE = 6;
// Once a response passes about 1 MB, later files come with no patch and all counts 0, changed or not:
// https://github.com/followLemmi/cowork-deck/issues/151
const SURELY_WHOLE_CHARACTERS = 250_000;

const EMPTY_BLOB = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";
const BINARY_NAME =
  /\.(png|jpe?g|gif|webp|avif|ico|icns|bmp|tiff?|pdf|zip|gz|tgz|bz2|xz|7z|jar|woff2?|ttf|otf|eot|mp[34]|mov|webm|wav|ogg|wasm|so|dll|dylib|exe|class|pyc|lockb)$/i;

export interface RestFile {
  filename: string;
  status: FileStatus;
  previous_filename?: string;
  patch?: string;
  additions?: number;
  deletions?: number;
  changes?: number;
  sha?: string | null;
  contents_url?: string;
}

export interface FilePage {
  data: RestFile[];
  hasNextPage: boolean;
}

export function readFilePage(pull: Pull, page = 1, size = PAGE): Promise<FilePage> {
  return pull.github.rest(`${pull.restPath}/pulls/${pull.number}/files?per_page=${size}&page=${page}`);
}

/** Whether the page says that it is of that commit. One of only deleted files cannot, as they name the base. */
export function isPageOf({ data }: FilePage, head: string): boolean {
  return data.some((file) => file.contents_url?.endsWith(`ref=${head}`));
}

/**
 * All the files that GitHub lists. `first` is a page that was asked for early. `ofHead` is false when a push in the
 * meantime cannot be ruled out.
 */
export async function listFiles(
  pull: Pull,
  { headRefOid, changedFiles }: { headRefOid: string; changedFiles: number },
  first?: FilePage,
): Promise<{ files: RestFile[]; ofHead: boolean }> {
  const get = async (page: number): Promise<FilePage> =>
    page === 1 && first && isPageOf(first, headRefOid) ? first : readFilePage(pull, page);
  const expected = Math.max(1, Math.ceil(Math.min(changedFiles, MAX_LISTED_FILES) / PAGE));
  const pages = await mapPooled(Array.from({ length: expected }), PAGES_AT_ONCE, (_, index) => get(index + 1));
  while (pages.at(-1)?.hasNextPage && pages.at(-1)?.data.length) pages.push(await get(pages.length + 1));

  const files = pages.flatMap(({ data }) => data);
  let cut = pages.flatMap(({ data }, index) => cutOff(data, index * PAGE));
  for (const size of SMALLER_PAGES) {
    const numbers = unique(cut.map((index) => Math.floor(index / size)));
    const smaller = await mapPooled(numbers, PAGES_AT_ONCE, (number) => readFilePage(pull, number + 1, size));
    const again = new Map(smaller.flatMap(({ data }) => data).map((file) => [file.filename, file]));
    for (const index of cut) files[index] = again.get(files[index]?.filename ?? "") ?? (files[index] as RestFile);
    const stillCut = new Set(smaller.flatMap(({ data }, at) => cutOff(data, (numbers[at] ?? 0) * size)));
    cut = cut.filter((index) => stillCut.has(index));
    pages.push(...smaller);
  }
  return { files, ofHead: pages.every((page) => isPageOf(page, headRefOid)) };
}

/** The indexes, from `offset`, of a response's last files when their lack of changes may be due to its size. */
function cutOff(files: readonly RestFile[], offset: number): number[] {
  const last = files.findLastIndex((file) => !hasNoCounts(file));
  const large = files.reduce((sum, file) => sum + (file.patch?.length ?? 0), 0) > SURELY_WHOLE_CHARACTERS;
  return files.flatMap((file, index) =>
    last >= 0 && index > last && (large ? !BINARY_NAME.test(file.filename) : mayHideChanges(file))
      ? offset + index
      : [],
  );
}

function hasNoCounts(file: RestFile): boolean {
  return !file.patch && file.changes === 0;
}

/** No counts, and nothing that explains it: it is not known to be renamed, empty or binary. */
export function mayHideChanges(file: RestFile): boolean {
  const renamed = file.status === "renamed" || file.status === "copied";
  return hasNoCounts(file) && !renamed && file.sha !== EMPTY_BLOB && !BINARY_NAME.test(file.filename);
}

export function fromRest(file: RestFile): FileDiff {
  const { additions, deletions } = file;
  const common = {
    path: file.filename,
    status: file.status,
    previousPath: file.previous_filename,
    blob: file.sha ?? undefined,
  };
  try {
    if (file.patch) return { ...common, hunks: parseHunks(file.patch) };
  } catch {
    // A patch that does not add up was cut short; its numbers cannot be relied on.
  }
  const withheld = !hasNoCounts(file);
  const counts = withheld && additions !== undefined && deletions !== undefined ? { additions, deletions } : undefined;
  return { ...common, hunks: [], withheld, tooLarge: withheld, counts };
}
