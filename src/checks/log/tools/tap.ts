import { firstPlace } from "../place";
import { blocks, isUnindented, matching, type Tool } from "../tool";

const BOOKKEEPING = /^\s+(?:---$|duration_ms:|failureType:|type:|location:|stack:)/;

/** The Test Anything Protocol, which `node --test` writes when it has no terminal. */
export const tap: Tool = {
  summary: /^# fail +[1-9]/,
  find: (lines) =>
    blocks(lines, /^ *not ok \d+ /, (line) => /^ *(?:\.\.\.$|ok \d|# Subtest)/.test(line) || isUnindented(line))
      .filter((block) => !block.lines.some((line) => /# (?:TODO|SKIP)|'subtestsFailed'/.test(line)))
      .map((block) => ({
        ...block,
        title: block.lines[0],
        shown: block.lines.filter((line) => !BOOKKEEPING.test(line)),
        place: firstPlace([...matching(block.lines, /:\d+\)?$/), ...block.lines]),
      })),
};
