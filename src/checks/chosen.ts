import { PrrError } from "../base/errors";
import { suggest } from "../base/nearest";
import { kindOfRef, Refs } from "../base/ref";
import { plural } from "../base/text";
import { severalFit } from "../pull/names/refs";
import type { Pull } from "../pull/pull";
import type { CheckWithSource } from "./list";
import { readChecks } from "./read";

/** The checks with these names, refs or ids; without any, those that failed. */
export async function chooseChecks(
  pull: Pull,
  names?: readonly string[],
): Promise<{ chosen: CheckWithSource[]; refs: Refs }> {
  const checks = await readChecks(pull);
  const refs = new Refs(checks.map(({ check }) => check.id));
  const chosen =
    names?.flatMap((name) => named(checks, name, refs)) ?? checks.filter(({ check }) => check.state === "fail");
  const pending = checks.filter(({ check }) => check.state === "pending").length;
  if (chosen.length === 0 && pending > 0)
    pull.github.reporter.warn(
      "incomplete",
      `No check has failed so far, with ${plural(pending, "check")} still to finish.`,
    );
  return { chosen, refs };
}

function named(checks: readonly CheckWithSource[], name: string, refs: Refs): CheckWithSource[] {
  const found = checks.filter(({ check, job }) => [check.name, check.id, String(job)].includes(name));
  if (found.length > 0) return found;
  const ids = kindOfRef(name) ? refs.ids(name) : [];
  if (ids.length > 1)
    throw severalFit(
      name,
      ids.map((id) => ({ ref: refs.of(id), id })),
    );
  if (ids.length === 1) return checks.filter(({ check }) => check.id === ids[0]);
  const hint =
    checks.length > 0
      ? suggest(
          name,
          checks.map(({ check }) => check.name),
        )
      : "The head commit has no checks.";
  throw new PrrError("not_found", `No check is called "${name}".`, hint);
}
