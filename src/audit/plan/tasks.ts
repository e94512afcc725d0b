import { perObject } from "../../base/memo";
import { compareText } from "../../base/text";
import type { FileDiff } from "../../diff/model";
import type { Change, Intent } from "../change/change";
import type { Rule } from "../rules/rule";
import { partsOf, rowsFor, type Segment, spanOf } from "../segments/segment";
import { changePrompt, filesListing } from "./change-prompt";
import type { ChangedTests, TestBackground } from "./changed-tests";
import type { Guidelines } from "./guidelines";
import { listing } from "./listing";
import { segmentPrompt } from "./prompt";
import type { RuleSegments } from "./select";
import { type Bundle, isBundle, pathOf, pathsOf, type SingleTask, taskId } from "./task";

/** What prompts draw on, beside the rule and the code. */
export interface Materials {
  change: Change;
  intent: Intent;
  guidelinesFor?: (paths: readonly string[]) => Guidelines;
  tests: ChangedTests;
}

/** In the order of files and lines. */
export function tasksOf(selections: readonly RuleSegments[], materials: Materials): SingleTask[] {
  const listedParts = perObject((segment: Segment) =>
    partsOf(segment).map((part) => ({ part, code: listing(part, true) })),
  );
  const tasksOn = (rule: Rule, segment: Segment): SingleTask[] =>
    isBundle(segment)
      ? [bundleTask(rule, segment, materials)]
      : listedParts(segment)
          .filter(({ part }) => rowsFor(rule, part).length > 0)
          .map(({ part, code }) => segmentTask(rule, part, code, materials));
  const tasks = selections.flatMap(({ rule, segments }) =>
    rule.check.kind === "regex" ? [] : segments.flatMap((segment) => tasksOn(rule, segment)),
  );
  return [...new Map(tasks.map((task) => [task.id, task])).values()].sort(
    (a, b) => compareText(pathOf(a.segment), pathOf(b.segment)) || spanOf(a.segment)[0] - spanOf(b.segment)[0],
  );
}

function segmentTask(rule: Rule, segment: Segment, code: string, { guidelinesFor, tests }: Materials): SingleTask {
  const background = {
    guidelines: rule.background.includes("guidelines") ? guidelinesFor?.([pathOf(segment)]) : undefined,
    tests: rule.background.includes("tests") ? tests.forFile(pathOf(segment)) : undefined,
  };
  const prompt = segmentPrompt(rule, segment, background, code);
  return {
    id: taskId(rule.check.kind, prompt),
    rule,
    segment,
    guidelines: background.guidelines,
    prompt: rule.check.kind === "agent" ? prompt : "",
    essence: () => segmentPrompt(rule, segment, background, listing(segment, false)),
  };
}

function bundleTask(rule: Rule, bundle: Bundle, { change, intent, guidelinesFor, tests }: Materials): SingleTask {
  const paths = pathsOf(bundle);
  const parts = {
    code: filesListing(bundle.members),
    guidelines: rule.background.includes("guidelines") ? guidelinesFor?.(paths) : undefined,
    tests: rule.background.includes("tests") ? tests.forBundle(paths) : undefined,
  };
  const others = otherFiles(change, paths, parts.tests);
  return {
    // A description that is edited between two shards must not change their tasks' ids.
    id: taskId(rule.check.kind, changePrompt(rule, parts)),
    rule,
    segment: bundle,
    guidelines: parts.guidelines,
    prompt: changePrompt(rule, { ...parts, intent, others }),
    // Every push adds a commit message, also to the bundles that it leaves alone.
    essence: () => changePrompt(rule, { ...parts, intent: { ...intent, commits: [] } }),
  };
}

/** The changed files that a prompt shows neither as code nor as tests. */
export function otherFiles(change: Change, paths: readonly string[], tests: TestBackground | undefined): FileDiff[] {
  const shown = new Set([...paths, ...(tests?.related.map((test) => test.path) ?? [])]);
  return change.files.filter(({ path }) => !shown.has(path)).sort((a, b) => compareText(a.path, b.path));
}
