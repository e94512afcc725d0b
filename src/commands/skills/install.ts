import { join, resolve } from "node:path";
import { PrrError } from "../../base/errors";
import { ifTrue } from "../../base/optional";
import { dryRunFlag, PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { atMostOne } from "../../cli/values";
import { homeDirectory } from "../../config/directories";
import { AGENTS, FOLDERS, type InstalledSkill, installSkills } from "../../config/skills";
import { dryRunLine, place, table } from "../../output/blocks";
import { withName } from "../../output/own-name";

interface Installed {
  skills: InstalledSkill[];
  dry_run?: true;
}

export default class SkillsInstall extends PrrCommand<Installed> {
  static override usage = this.Usage({
    description: "Write the four agent skills to a skills directory",
    details: "A skill that you have edited, or another of the same name, is kept unless you pass --force.",
    examples: [
      ["For Claude Code, in every project", "$0 skills install"],
      ["For Codex, in this project", "$0 skills install --agent codex --project"],
    ],
  });

  agent = flag.choice("--agent", "AGENT", AGENTS, "Put them where this agent reads them (default claude)");
  project = flag.switch("--project", "In this checkout, rather than in your home directory");
  directory = flag.string("--dir", "DIR", "Put them in this directory instead");
  force = flag.switch("--force", "Overwrite skills that have been edited");
  override dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Installed>> {
    const skills = installSkills(await this.chosenDirectory(context), this, (text) =>
      // A path would hold only from here.
      /[\\/]/.test(context.name) ? text : withName(context.name, text),
    );
    const kept = skills.filter((skill) => skill.status === "kept").map((skill) => skill.path);
    return {
      data: { skills, dry_run: ifTrue(this.dryRun) },
      view: () => [
        table(
          ["Skill", "Status", { title: "File", shrink: "start" }],
          skills.map(({ name, status, path }) => [name, this.dryRun ? `would be ${status}` : status, place(path)]),
        ),
        this.dryRun && dryRunLine("nothing was written."),
      ],
      error:
        kept.length > 0
          ? new PrrError(
              "partial_failure",
              `Not overwritten, having other text: ${kept.join(", ")}`,
              "Pass --force to replace it.",
            )
          : undefined,
    };
  }

  private async chosenDirectory({ system, git }: Context): Promise<string> {
    atMostOne({ "--dir": this.directory, "--agent": this.agent });
    atMostOne({ "--dir": this.directory, "--project": this.project });
    if (this.directory !== undefined) return resolve(system.cwd, this.directory);
    const { user, project } = FOLDERS[this.agent ?? "claude"];
    return this.project
      ? join(await git.requireRoot(), project, "skills")
      : join(homeDirectory(system), user, "skills");
  }
}
