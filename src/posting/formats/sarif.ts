import { mapInterruptibly } from "../../base/interruptible";
import { unique } from "../../base/lists";
import { perObject } from "../../base/memo";
import { orUndefined } from "../../base/optional";
import { isRecord } from "../../base/record";
import { clip } from "../../base/text";
import type { ColumnUnit, TextEdit } from "../../diff/edits";
import type { Document } from "../../input/document";
import type { Problem } from "../../input/problems";
import type { Offsets, ReviewDocument, ReviewEntry } from "./document";
import { countOf, diagnosticBody, lineProblem, listOf, recordAt, spanLines, textOf } from "./linter";

type SarifJson = Record<string, unknown>;

const MAX_LOCATIONS = 100;
const MAX_BASES = 20;
const ABSOLUTE_URI = /^([a-z]+:|\/)/i;
const UNITS = new Map<unknown, ColumnUnit>([
  ["unicodeCodePoints", "code-point"],
  ["utf16CodeUnits", "utf-16"],
]);
const EITHER_UNIT = [...UNITS.values()];
/** Snyk's "fix" is the version to upgrade to, such as `pad@2.0.0`, and no text for the file. */
const PACKAGE_VERSION = /^@?[\w./:-]+@[\^~>=<v]*\d[\w.+-]*$/;

export function isSarif({ value }: Document): boolean {
  return isRecord(value) && "runs" in value;
}

/** SARIF 2.1. Every result of every run becomes one entry. */
export async function readSarif({ name, value }: Document, signal: AbortSignal): Promise<ReviewDocument> {
  const { version, runs } = recordAt(value);
  const problems: Problem[] = [];
  if (version !== undefined && !String(version).startsWith("2."))
    problems.push({ file: name, message: `This is SARIF ${version}; only 2.1 is read.` });
  if (!Array.isArray(runs)) problems.push({ file: name, message: "`runs` is not a list, so the tool did not finish." });
  const found = listOf(runs).flatMap((each, at) => {
    const [run, entry] = [recordAt(each), `runs[${at}]`];
    const failures = failuresOf(run);
    const message = unfinished(run, failures);
    if (message) problems.push({ file: name, entry, message });
    return [
      ...listOf(run.results).map((result, index) => ({ run, result, entry: `${entry}.results[${index}]` })),
      ...failures.map((result) => ({ run, result, entry: `${entry}.invocations` })),
    ];
  });
  const entries = await mapInterruptibly(signal, found, ({ run, result, entry }, index) => {
    const read = readResult(recordAt(result), run, { file: name, entry, index });
    const { startLine } = recordAt(result, "locations", 0, "physicalLocation", "region");
    const message = read.body ? lineProblem(startLine) : "The result has no message.";
    if (message) problems.push({ ...read.where, message });
    return read;
  });
  const revisions = unique(listOf(runs).map((run) => recordAt(run, "versionControlProvenance", 0).revisionId));
  const notice = listOf(runs).length === 0 ? `${name} holds no run, so nothing was checked.` : undefined;
  return {
    kind: "linter",
    entries,
    problems,
    notice,
    incomplete: notice ? "the report holds no run" : listOf(runs).map(whyIncomplete).find(Boolean),
    checkedOut: revisions.length === 1 ? textOf(revisions[0]) : undefined,
  };
}

/** Some tools call every run with findings unsuccessful, so that counts only when there are none. */
function unfinished({ tool, results, invocations }: SarifJson, failures: readonly SarifJson[]): string | undefined {
  if (tool === undefined && results === undefined) return "This run has neither `tool` nor `results`.";
  if (results !== undefined && !Array.isArray(results)) return "`results` is not a list, so the tool did not finish.";
  if (
    !hasFailed(invocations) ||
    listOf(results).length > 0 ||
    failures.some(({ locations }) => listOf(locations).length > 0)
  )
    return undefined;
  const cause = textOf(recordAt(failures, 0, "message").text) ?? "it gives no reason.";
  return `The tool says that it failed, so this is no clean run: ${clip(cause, 200)}`;
}

function hasFailed(invocations: unknown): boolean {
  return listOf(invocations).some((each) => String(recordAt(each).executionSuccessful) === "false");
}

/** In SARIF, a clean run has an empty list of results. Without a list, nothing was analysed. */
function whyIncomplete(given: unknown): string | undefined {
  const run = recordAt(given);
  if (hasFailed(run.invocations) || failuresOf(run).length > 0) return "the tool says that it failed";
  return run.results === undefined ? "a run has no list of results" : undefined;
}

/** A file that the tool could not parse has no results, and must not pass for clean. ESLint reports it here. */
function failuresOf(run: SarifJson): SarifJson[] {
  return listOf(run.invocations)
    .flatMap((each) => [
      ...listOf(recordAt(each).toolConfigurationNotifications),
      ...listOf(recordAt(each).toolExecutionNotifications),
    ])
    .map((notification) => recordAt(notification))
    .filter(({ level, message }) => level === "error" && textOf(recordAt(message).text));
}

function readResult(result: SarifJson, run: SarifJson, where: ReviewEntry["where"]): ReviewEntry {
  const driver = recordAt(run, "tool", "driver");
  const rule = ruleOf(result, run);
  const message = messageOf(recordAt(result, "message"), rule, driver);
  const level = textOf(result.level) ?? textOf(recordAt(rule, "defaultConfiguration").level);
  const about = {
    level: level === "none" ? undefined : level,
    tool: textOf(driver.name),
    rule: textOf(result.ruleId) ?? textOf(rule.id),
    url: textOf(rule.helpUri),
  };
  const body = message ? diagnosticBody({ ...message, ...about }) : "";
  const dismissed = isSetAside(result) ? "The linter itself set it aside." : undefined;
  const at = (location: unknown): ReviewEntry => {
    const { artifactLocation, region } = recordAt(location, "physicalLocation");
    const { startLine, endLine, endColumn } = recordAt(region);
    const path = pathOf(recordAt(artifactLocation), run);
    return {
      where,
      body,
      dismissed,
      path,
      ...spanLines(countOf(startLine), countOf(endLine), countOf(endColumn)),
      offsets: countOf(startLine) ? undefined : offsetsOf(recordAt(region)),
      ...fixOf(recordAt(result, "fixes", 0), path, run),
    };
  };
  const [first, ...others] = listOf(result.locations).slice(0, MAX_LOCATIONS);
  return { ...at(first), alternatives: others.map(at) };
}

function isSetAside({ suppressions, kind, baselineState }: SarifJson): boolean {
  const suppressed = listOf(suppressions).some((each) => (recordAt(each).status ?? "accepted") === "accepted");
  return suppressed || kind === "pass" || kind === "notApplicable" || baselineState === "absent";
}

const rulesById = perObject((rules: unknown[]) => Map.groupBy(rules, (rule) => recordAt(rule).id));

function ruleOf(result: SarifJson, run: SarifJson): SarifJson {
  const reference = recordAt(result, "rule");
  const component = recordAt(reference, "toolComponent").index;
  const { rules } = recordAt(run, "tool", ...(typeof component === "number" ? ["extensions", component] : ["driver"]));
  if (!Array.isArray(rules)) return {};
  const [index, id] = [result.ruleIndex ?? reference.index, result.ruleId ?? reference.id];
  return recordAt((typeof index === "number" ? rules[index] : undefined) ?? rulesById(rules).get(id)?.[0]);
}

function messageOf(
  message: SarifJson,
  rule: SarifJson,
  driver: SarifJson,
): { message: string; markdown: boolean } | undefined {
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

function pathOf(location: SarifJson, run: SarifJson): string | undefined {
  const artifact =
    location.uri === undefined && typeof location.index === "number"
      ? recordAt(run, "artifacts", location.index, "location")
      : location;
  const uri = textOf(artifact.uri);
  if (!uri) return undefined;
  const path = belowBases(uri, artifact.uriBaseId, run)
    .replace(/^file:(\/\/(localhost)?)?/i, "")
    .replace(/^\/(?=[a-z](:|%3a))/i, "");
  return orUndefined(() => decodeURIComponent(path)) ?? path;
}

/** Only relative bases matter: an absolute one is the checkout, wherever that was. */
function belowBases(given: string, baseId: unknown, run: SarifJson): string {
  let uri = given;
  const seen = new Set<unknown>();
  for (let id = baseId; typeof id === "string" && !seen.has(id) && seen.size < MAX_BASES; ) {
    seen.add(id);
    const base = recordAt(run, "originalUriBaseIds", id);
    const prefix = textOf(base.uri) ?? "";
    if (ABSOLUTE_URI.test(prefix) || ABSOLUTE_URI.test(uri)) break;
    [uri, id] = [prefix && !prefix.endsWith("/") ? `${prefix}/${uri}` : prefix + uri, base.uriBaseId];
  }
  return uri;
}

function offsetsOf({ charOffset, charLength }: SarifJson): Offsets | undefined {
  return typeof charOffset === "number" && charOffset >= 0
    ? { from: charOffset, to: charOffset + (countOf(charLength) ?? 0) }
    : undefined;
}

/** Half a fix would break the code, so one that reaches into another file, or that we cannot place, is left out. */
function fixOf(fix: SarifJson, path: string | undefined, run: SarifJson): Pick<ReviewEntry, "edits" | "vagueFix"> {
  const changes = listOf(fix.artifactChanges);
  if (changes.some((change) => pathOf(recordAt(change, "artifactLocation"), run) !== path)) return {};
  const replacements = changes.flatMap((change) => listOf(recordAt(change).replacements));
  const edits = replacements.map((replacement) => editOf(replacement, UNITS.get(run.columnKind) ?? EITHER_UNIT));
  if (edits.length === 0 || !edits.every((edit) => edit !== undefined)) return {};
  const vagueFix = replacements.some((replacement) => {
    const { startColumn, endColumn, endLine, charOffset } = recordAt(replacement, "deletedRegion");
    return (startColumn ?? endColumn ?? endLine ?? charOffset) === undefined;
  });
  const byColumns = replacements.every((each) =>
    ["startColumn", "charOffset"].some((key) => key in recordAt(each, "deletedRegion")),
  );
  return !byColumns && edits.some(({ text }) => PACKAGE_VERSION.test(text)) ? {} : { edits, vagueFix };
}

function editOf(replacement: unknown, unit: TextEdit["unit"]): NonNullable<ReviewEntry["edits"]>[number] | undefined {
  const [region, inserted] = [recordAt(replacement, "deletedRegion"), recordAt(replacement, "insertedContent")];
  if (inserted.text === undefined && inserted.binary !== undefined) return undefined;
  const text = textOf(inserted.text) ?? "";
  const line = countOf(region.startLine);
  const offsets = offsetsOf(region);
  if (!line) return offsets && { ...offsets, text };
  const [endLine, endColumn] = [countOf(region.endLine) ?? line, countOf(region.endColumn)];
  const end = endColumn ? { line: endLine, column: endColumn } : { lastLine: endLine };
  // Whole lines are replaced up to their line end, which would otherwise be there twice.
  const inLines = endColumn ? text : text.replace(/(?<=.)\r?\n$/, "");
  return { start: { line, column: countOf(region.startColumn) }, end, text: inLines, unit };
}
