import { markdownTable } from "../lib/table";
import { type Grades, idOf } from "./grade";
import type { Review } from "./judges";
import { CASES, type Folder } from "./set";

/** A Markdown table with a row for each judge. */
export function score(folder: Folder): string {
  const head = [
    "Judge",
    "Known bugs found",
    "Findings",
    "Other true",
    "Ask for a test",
    "False",
    "False where no bug is known",
    "Prompts",
  ];
  const rows = folder.judges().map((judge) => rowOf(folder, judge).map(String));
  return markdownTable(head, rows);
}

function rowOf(folder: Folder, judge: string): (string | number)[] {
  const reviews = CASES.map((each) => ({ each, review: folder.read<Review>(`findings/${judge}`, each) }));
  const graded = reviews.flatMap(({ each, review }) => {
    const grades = folder.read<Grades>("grades", each) ?? {};
    return (review?.findings ?? []).map((finding) => ({ each, ...grades[idOf(finding)] }));
  });
  const [unreviewed, ungraded] = [reviews.filter(({ review }) => !review), graded.filter(({ kind }) => !kind)];
  if (unreviewed.length + ungraded.length > 0)
    return [judge, `incomplete: ${unreviewed.length} changes have no review, ${ungraded.length} findings no grade`];
  const of = (kind: string) => graded.filter((grade) => grade.kind === kind);
  const found = new Set(of("known").map(({ each, bug }) => `${each.name} ${bug}`));
  const bytes = reviews.reduce((sum, { review }) => sum + (review?.prompt_bytes ?? 0), 0);
  return [
    judge,
    `${found.size} of ${CASES.flatMap(({ bugs }) => bugs).length}`,
    graded.length,
    of("true").length,
    of("test").length,
    of("false").length,
    of("false").filter(({ each }) => each.bugs.length === 0).length,
    bytes > 0 ? `${Math.round(bytes / 1000)} kB` : "not known",
  ];
}
