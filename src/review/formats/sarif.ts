import { isRecord } from "../../base/record";
import type { TextEdit } from "../../diff/edits";
import type { Document } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { Offsets, ReviewDocument, ReviewEntry } from "./document";
import { countOf, diagnosticBody, lineProblem, listOf, recordAt, spanLines, textOf } from "./linter";

type Json = Record<string, unknown>;

export function isSarif({ value }: Document): boolean {
  return isRecord(value) && "runs" in value;
}

/** SARIF 2.1. Every result of every run becomes one entry. */
export function readSarif({ name, value }: Document): ReviewDocument {
  const { version, runs } = recordAt(value);
  const problems: Problem[] = [];
  if (version !== undefined && !String(version).startsWith("2."))
    problems.push({ file: name, message: `This is SARIF ${version}; only 2.1 is read.` });
  if (!Array.isArray(runs)) problems.push({ file: name, message: "`runs` is not a list, so the tool did not finish." });
  const entries: ReviewEntry[] = [];
  for (const [runIndex, run] of listOf(runs).entries()) {
    const { results } = recordAt(run);
    if (results !== undefined && !Array.isArray(results))
      problems.push({
        file: name,
        entry: `runs[${runIndex}]`,
        message: "`results` is not a list, so the tool did not finish.",
      });
    for (const [index, result] of listOf(results).entries()) {
      const where = { file: name, entry: `runs[${runIndex}].results[${index}]`, index: entries.length };
      const entry = { where, ...readResult(recordAt(result), recordAt(run)) };
      const { startLine } = recordAt(result, "locations", 0, "physicalLocation", "region");
      const message = entry.body ? lineProblem(startLine) : "The result has no message.";
      if (message) problems.push({ ...where, message });
      entries.push(entry);
    }
    for (const failure of failuresOf(recordAt(run))) {
      entries.push({
        where: { file: name, entry: `runs[${runIndex}].invocations`, index: entries.length },
        ...readResult(failure, recordAt(run)),
      });
    }
  }
  return { kind: "linter", entries, problems };
}

/** A file that the tool could not parse has no results, and must not pass for clean. ESLint reports it here. */
function failuresOf(run: Json): Json[] {
  return listOf(run.invocations)
    .flatMap((each) => [
      ...listOf(recordAt(each).toolConfigurationNotifications),
      ...listOf(recordAt(each).toolExecutionNotifications),
    ])
    .map((notification) => recordAt(notification))
    .filter(({ level, message }) => level === "error" && textOf(recordAt(message).text));
}

function readResult(result: Json, run: Json): Omit<ReviewEntry, "where"> {
  const driver = recordAt(run, "tool", "driver");
  const rule = ruleOf(result, run);
  const { artifactLocation, region } = recordAt(result, "locations", 0, "physicalLocation");
  const { startLine, endLine, endColumn } = recordAt(region);
  const path = pathOf(recordAt(artifactLocation), run);
  const message = messageOf(recordAt(result, "message"), rule, driver);
  const level = textOf(result.level) ?? textOf(recordAt(rule, "defaultConfiguration").level);
  const about = {
    level: level === "none" ? undefined : level,
    tool: textOf(driver.name),
    rule: textOf(result.ruleId) ?? textOf(rule.id),
    url: textOf(rule.helpUri),
  };
  const suppressed = listOf(result.suppressions).some((each) => (recordAt(each).status ?? "accepted") === "accepted");
  return {
    path,
    ...spanLines(countOf(startLine), countOf(endLine), countOf(endColumn)),
    offsets: countOf(startLine) ? undefined : offsetsOf(recordAt(region)),
    body: message ? diagnosticBody({ ...message, ...about }) : "",
    edits: editsOf(recordAt(result, "fixes", 0), path, run),
    dismissed:
      suppressed || result.kind === "pass" || result.kind === "notApplicable" || result.baselineState === "absent",
  };
}

function ruleOf(result: Json, run: Json): Json {
  const reference = recordAt(result, "rule");
  const component = recordAt(reference, "toolComponent").index;
  const rules = listOf(
    recordAt(run, "tool", ...(typeof component === "number" ? ["extensions", component] : ["driver"])).rules,
  );
  const [index, id] = [result.ruleIndex ?? reference.index, result.ruleId ?? reference.id];
  return recordAt(
    (typeof index === "number" ? rules[index] : undefined) ?? rules.find((rule) => recordAt(rule).id === id),
  );
}

function messageOf(message: Json, rule: Json, driver: Json): { message: string; markdown: boolean } | undefined {
  const id = textOf(message.id) ?? "";
  const forms = [
    message,
    recordAt(rule, "messageStrings", id),
    recordAt(driver, "globalMessageStrings", id),
    recordAt(rule, "shortDescription"),
  ];
  const form = forms.find((each) => textOf(each.markdown) ?? textOf(each.text));
  const template = textOf(form?.markdown) ?? textOf(form?.text);
  if (!template) return undefined;
  const args = listOf(message.arguments);
  // Many tools leave braces unescaped, so a message is a template only when it has arguments.
  const filled =
    args.length > 0
      ? template.replace(/\{\{|\}\}|\{(\d+)\}/g, (found, at) =>
          at === undefined ? found.slice(1) : String(args[Number(at)] ?? found),
        )
      : template;
  // A link to a numbered related location leads nowhere on GitHub.
  return { message: filled.replace(/\[([^[\]\n]{1,200})\]\(\d+\)/g, "$1"), markdown: Boolean(textOf(form?.markdown)) };
}

function pathOf(location: Json, run: Json): string | undefined {
  const artifact =
    location.uri === undefined && typeof location.index === "number"
      ? recordAt(run, "artifacts", location.index, "location")
      : location;
  let uri = textOf(artifact.uri);
  if (!uri) return undefined;
  // Only relative bases matter: an absolute one is the checkout, wherever that was.
  const seen = new Set<unknown>();
  for (let id = artifact.uriBaseId; typeof id === "string" && !seen.has(id); ) {
    seen.add(id);
    const base = recordAt(run, "originalUriBaseIds", id);
    const prefix = textOf(base.uri) ?? "";
    if (/^([a-z]+:|\/)/i.test(prefix) || /^([a-z]+:|\/)/i.test(uri)) break;
    [uri, id] = [prefix && !prefix.endsWith("/") ? `${prefix}/${uri}` : prefix + uri, base.uriBaseId];
  }
  const path = uri.replace(/^file:(\/\/(localhost)?)?/i, "").replace(/^\/(?=[a-z](:|%3a))/i, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function offsetsOf({ charOffset, charLength }: Json): Offsets | undefined {
  return typeof charOffset === "number" && charOffset >= 0
    ? { from: charOffset, to: charOffset + (countOf(charLength) ?? 0) }
    : undefined;
}

/** Half a fix would break the code, so one that reaches into another file, or that we cannot place, is left out. */
function editsOf(fix: Json, path: string | undefined, run: Json): ReviewEntry["edits"] {
  const changes = listOf(fix.artifactChanges);
  if (changes.length === 0 || changes.some((change) => pathOf(recordAt(change, "artifactLocation"), run) !== path))
    return undefined;
  const unit: TextEdit["unit"] = run.columnKind === "unicodeCodePoints" ? "code-point" : "utf-16";
  const edits = changes
    .flatMap((change) => listOf(recordAt(change).replacements))
    .map((replacement) => {
      const region = recordAt(replacement, "deletedRegion");
      const text = textOf(recordAt(replacement, "insertedContent").text) ?? "";
      const line = countOf(region.startLine);
      const offsets = offsetsOf(region);
      if (!line) return offsets && { ...offsets, text };
      const [endLine, endColumn] = [countOf(region.endLine) ?? line, countOf(region.endColumn)];
      return {
        start: { line, column: countOf(region.startColumn) },
        end: endColumn ? { line: endLine, column: endColumn } : { lastLine: endLine },
        text,
        unit,
      };
    });
  return edits.length > 0 && edits.every((edit) => edit !== undefined) ? edits : undefined;
}
