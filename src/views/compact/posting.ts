import { placeLabel, plural, shortSha } from "../../base/text";
import { type FileDiff, formatRow, type Row, rowsOf } from "../../diff/model";
import { present } from "../../output/blocks";
import { type CompactPage, note, pathLine, quoted } from "../../output/compact";
import type { PostedReview } from "../../posting/deliver";
import type { ReviewPlan } from "../../posting/plan";

const LONGEST_ROW = 200;

/** Each comment with the code that it stands on, so that nothing has to be read back, even after a push. */
export function compactPosted(posted: PostedReview, { pull, state, numbering, entries }: ReviewPlan): CompactPage {
  const { comments, superseded, dry_run } = posted;
  const [head, read = head] = [state.headRefOid, numbering.builtOn];
  const sent = posted.state === "PENDING" ? "saved in your draft" : `one review posted as ${posted.state}`;
  const facts = [
    dry_run ? "a dry run, so nothing was sent" : posted.review_id ? sent : "nothing new to post",
    plural(comments.length, "comment"),
    superseded && `${superseded.length} superseded`,
  ];
  const placedAt = new Map(entries.map(({ placed }) => [placed.index, placed]));
  return {
    head: `${pull.label} head ${shortSha(head)}: ${present(facts).join("; ")}`,
    entries: comments.map(({ index, status, path, line, start_line, side, reason }) => {
      const { anchor, entry } = placedAt.get(index) ?? {};
      const isHere =
        anchor !== undefined && (status === "posted" || status === "already_posted") && anchor.line === line;
      const states = present([status, side, entry?.fit === "edited" && "on code that was edited since", reason]);
      return {
        group: `${index} ${pathLine(placeLabel(path, line, start_line))}`,
        lines: () => [note(states.join(", ")), ...(isHere ? endsOf(anchor.rows) : [])],
      };
    }),
    foot:
      read === head
        ? ""
        : `The review was written on ${shortSha(read)}. Each comment followed its code, and these are the head's lines.`,
  };
}

function endsOf(rows: readonly Row[]): string[] {
  const ends = rows.filter((_, at) => at === 0 || at === rows.length - 1);
  return ends.flatMap((row) => quoted(formatRow(row), LONGEST_ROW));
}

/** What was pushed after the reviewer had read it. */
export function compactPushed(files: readonly FileDiff[], read: string): CompactPage {
  return {
    head: `Changed since ${shortSha(read)}: ${plural(files.length, "file")}`,
    entries: files.flatMap((file) => {
      const group = pathLine(file.path);
      const rows = rowsOf(file).map((row) => ({ group, lines: () => quoted(formatRow(row), LONGEST_ROW) }));
      return rows.length > 0 ? rows : { group, lines: () => [] };
    }),
    foot: "",
    rest: `See: gh prr diff view --since ${shortSha(read)}.`,
  };
}
