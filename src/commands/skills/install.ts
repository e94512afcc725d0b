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
import { homeDirectory } from "../../config/directories";
import { dryRunLine, place, table } from "../../output/blocks";

const SKILLS = { "gh-prr": ghPrr, "address-review": addressReview, "fix-pr": fixPr, "review-pr": reviewPr };
// Holds the digest of what was installed, which tells an older version from the user's own edits.
const RECEIPT = ".installed";

interface Installed {
  skills: { name: string; path: string; status: "installed" | "updated" | "unchanged" | "kept" }[];
  dry_run?: true;
}

export default class SkillsInstall extends PrrCommand<Installed> {
  static override usage = this.Usage({
    description: "Write the four agent skills to a skills directory",
    details: "A skill that you have edited, or another of the same name, is kept unless you pass --force.",
    examples: [
      ["For you, in every project", "$0 skills install"],
      ["For this project", "$0 skills install --dir .claude/skills"],
    ],
  });

  directory = flag.string("--dir", "DIR", "Where to put them (default ~/.claude/skills)");
  force = flag.switch("--force", "Overwrite skills that have been edited");
  dryRun = dryRunFlag();

  protected async run({ system }: Context): Promise<Result<Installed>> {
    const directory = resolve(system.cwd, this.directory ?? join(homeDirectory(system), ".claude", "skills"));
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
