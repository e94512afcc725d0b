import { join, resolve } from "node:path";
import addressReview from "../../../docs/skills/address-review/SKILL.md" with { type: "text" };
import fixPr from "../../../docs/skills/fix-pr/SKILL.md" with { type: "text" };
import ghPrr from "../../../docs/skills/gh-prr/SKILL.md" with { type: "text" };
import reviewPr from "../../../docs/skills/review-pr/SKILL.md" with { type: "text" };
import { PrrError } from "../../base/errors";
import { readIfPresent, writeAtomically } from "../../base/files";
import { ifTrue } from "../../base/optional";
import { digest } from "../../base/text";
import { dryRunFlag, PrrCommand, type Result } from "../../cli/command";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { atMostOne } from "../../cli/values";
import { homeDirectory } from "../../config/directories";
import { dryRunLine, place, table } from "../../output/blocks";

const SKILLS = { "gh-prr": ghPrr, "address-review": addressReview, "fix-pr": fixPr, "review-pr": reviewPr };
// Holds the digest of what was installed, which tells an older version from the user's own edits.
const RECEIPT = ".installed";

const AGENTS = ["claude", "codex", "copilot", "cursor", "gemini"] as const;
// The folders that hold each agent's `skills`, below the home directory and below a project's root:
// https://code.visualstudio.com/docs/agents/reference/agent-skills-reference (Claude Code, Codex, Copilot),
// https://cursor.com/docs/context/skills and https://geminicli.com/docs/cli/skills/
const FOLDERS: Record<(typeof AGENTS)[number], { user: string; project: string }> = {
  claude: { user: ".claude", project: ".claude" },
  codex: { user: ".agents", project: ".agents" },
  copilot: { user: ".copilot", project: ".github" },
  cursor: { user: ".cursor", project: ".cursor" },
  gemini: { user: ".gemini", project: ".gemini" },
};

interface Installed {
  skills: { name: string; path: string; status: "installed" | "updated" | "unchanged" | "kept" }[];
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
  dryRun = dryRunFlag();

  protected async run(context: Context): Promise<Result<Installed>> {
    const directory = await this.chosenDirectory(context);
    const skills = Object.entries(SKILLS).map(([name, text]) => ({
      name,
      ...this.install(join(directory, name), text),
    }));
    const kept = skills.filter((skill) => skill.status === "kept").map((skill) => skill.path);
    return {
      data: { skills, dry_run: ifTrue(this.dryRun) },
      view: () => [
        table(
          ["Skill", "Status", { title: "File", shrink: "start" }],
          skills.map(({ name, status, path }) => [name, status, place(path)]),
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

  private install(folder: string, text: string): Omit<Installed["skills"][number], "name"> {
    const [path, receipt] = [join(folder, "SKILL.md"), join(folder, RECEIPT)];
    const present = readIfPresent(path);
    if (present === text) return { path, status: "unchanged" };
    if (present !== undefined && !this.force && readIfPresent(receipt) !== digest(present))
      return { path, status: "kept" };
    if (!this.dryRun) {
      writeAtomically(path, text);
      writeAtomically(receipt, digest(text));
    }
    return { path, status: present === undefined ? "installed" : "updated" };
  }
}
