// Stored results name their tasks by ids, which are made of prompts. To read those of version 0.1.0, and to know that
// they are about this very change, its plan is made again. Nothing is ever judged by it.

import { posix } from "node:path";
import type { Change } from "../../audit/change/change";
import { foldersOf } from "../../audit/change/snapshot";
import { ChangedTests } from "../../audit/plan/changed-tests";
import { CONTRIBUTING, clipped, proseOf, withoutCopies } from "../../audit/plan/guidelines";
import { type Plan, type Planner, planAudit } from "../../audit/plan/plan";
import { type RuleChoice, readRules } from "../../audit/rules/load";
import { type Cut, cutFile } from "../../audit/segments/cut";
import type { Segment } from "../../audit/segments/segment";
import { unique } from "../../base/lists";
import type { Reporter } from "../../base/system";
import type { Git } from "../../git/git";
import code from "./rules/code.md" with { type: "text" };
import comments from "./rules/comments.md" with { type: "text" };
import errors from "./rules/errors.md" with { type: "text" };
import tests from "./rules/tests.md" with { type: "text" };
import types from "./rules/types.md" with { type: "text" };

const PARSED = /\.([mc]?[jt]s|[jt]sx|py[iw]?|go|rs|java|rb|rake|gemspec|cs)$|(^|\/)Rakefile$/i;
const SILENT: Reporter = { warn: () => undefined, progress: () => undefined };

const PLANNER: Planner = {
  async cut(file, parse): Promise<Cut> {
    const cut = await cutFile(file, parse && PARSED.test(file.diff.path));
    return { file: cut.file.map(asItWas), method: cut.method.map(asItWas) };
  },
  async readGuidelines({ trusted }, paths): ReturnType<Planner["readGuidelines"]> {
    const texts = await trusted.texts(unique(paths.flatMap(guidelinePaths)));
    return (some) => {
      const found = some.flatMap(guidelinePaths).flatMap((path) => {
        const text = proseOf(texts.get(path));
        return text ? clipped({ path, text }) : [];
      });
      return { shown: withoutCopies(found), named: [] };
    };
  },
  tests: (files) => new ChangedTests(files, () => true),
};

export async function firstReleasePlan(git: Git, change: Change, choice: RuleChoice): Promise<Plan> {
  const rules = await readRules(git, choice, { builtin: { code, tests, errors, types, comments }, isRule: () => true });
  return planAudit(git.system, SILENT, change, rules, { planner: PLANNER });
}

/** An import could count as a type, and a long segment was cut without regard to functions. */
function asItWas(segment: Segment): Segment {
  const touches = new Set([...segment.touches].map((touch) => (touch === "imported-types" ? "types" : touch)));
  return { ...segment, touches, inFunction: undefined };
}

function guidelinePaths(path: string): string[] {
  const inFolders = foldersOf(path).flatMap((folder) =>
    ["AGENTS.md", "CLAUDE.md"].map((name) => posix.join(folder, name)),
  );
  return [...CONTRIBUTING, ...inFolders];
}
