import { temporaryDirectory } from "../../config/directories";
import { isWritable, stateDirectory, writableHint } from "../../config/state";
import type { Git } from "../../git/git";
import type { Diagnosis } from "./diagnose";

const KEPT = {
  state: "unsent texts, dismissals and the records of writes",
  cache: "an audit's verdicts and the record of the diff that was shown",
} as const;

/** What this machine or sandbox withholds. Reading needs none of it, so each is a warning. */
export async function machineLacks(git: Git): Promise<Diagnosis[]> {
  const { system } = git;
  const lacks: Omit<Diagnosis, "status">[] = [];
  const [root, fault] = [await git.root(), await git.fault()];
  if (fault) lacks.push({ name: "git", detail: fault.message, hint: fault.hint });
  if (root && !isWritable(root))
    lacks.push({ name: "checkout", detail: `${root} is read-only`, hint: "Suggestions cannot be applied." });
  for (const kind of ["state", "cache"] as const) {
    const found = stateDirectory(system, "", kind);
    if (found?.lasting) continue;
    const detail = found
      ? `its folder cannot be written, so ${KEPT[kind]} last only as long as ${found.path}`
      : `no folder can be written, so ${KEPT[kind]} are not kept`;
    const hint = found ? `Set XDG_${kind.toUpperCase()}_HOME to a directory that lasts.` : writableHint(kind);
    lacks.push({ name: kind, detail, hint });
  }
  const temporary = temporaryDirectory(system);
  if (!isWritable(temporary)) {
    const hint = "Set TMPDIR to a directory that you can write to. An audit's agent may need one.";
    lacks.push({ name: "temporary folder", detail: `${temporary} cannot be written`, hint });
  }
  return lacks.map(({ name, ...said }) => ({ name, status: "warn", ...said }));
}
