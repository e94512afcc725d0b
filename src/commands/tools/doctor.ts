import { existsSync } from "node:fs";
import type { Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { PullCommand } from "../../cli/pull-command";
import { NoHome } from "../../config/directories";
import { userConfigPath } from "../../config/settings";
import { table, toned } from "../../output/blocks";
import { type Diagnosis, diagnose } from "../../pull/lookup/diagnose";

interface DoctorReport {
  ok: boolean;
  checks: Diagnosis[];
}

const MARKS = { ok: toned("good", "ok"), warn: toned("warn", "warn"), fail: toned("bad", "fail") };

export default class Doctor extends PullCommand<DoctorReport> {
  static override usage = this.Usage({
    description: "Check the host, token, repository, config and rate limit",
    details: "It also shows what this machine or sandbox lacks: git, or a folder to write to.",
    examples: [["Why does it not work here?", "$0 doctor"]],
  });

  protected async run(context: Context): Promise<Result<DoctorReport>> {
    const { diagnoses, error } = await diagnose(this.target(), () => describeUserConfig(context));
    return {
      data: { ok: !error, checks: diagnoses },
      view: () => [
        table(
          ["State", "Check", { title: "Detail", shrink: "wrap" }],
          diagnoses.map(({ status, name, detail, hint }) => [
            MARKS[status],
            name,
            hint ? `${detail.replace(/\.?$/, ".")} ${hint}` : detail,
          ]),
        ),
      ],
      error,
    };
  }
}

function describeUserConfig({ system, userConfig: { trusted, agent } }: Context): string {
  let path: string;
  try {
    path = userConfigPath(system);
  } catch (error) {
    if (error instanceof NoHome) return "none, since there is no home directory";
    throw error;
  }
  if (!existsSync(path)) return `no ${path}`;
  return [path, trusted && `trusts ${trusted.join(", ") || "only you"}`, agent && "names an agent"]
    .filter(Boolean)
    .join(", ");
}
