import { join } from "node:path";
import addressReview from "../../docs/skills/address-review/SKILL.md" with { type: "text" };
import fixPr from "../../docs/skills/fix-pr/SKILL.md" with { type: "text" };
import ghPrr from "../../docs/skills/gh-prr/SKILL.md" with { type: "text" };
import reviewPr from "../../docs/skills/review-pr/SKILL.md" with { type: "text" };
import { readIfPresent, writeAtomically } from "../base/files";
import { digest } from "../base/text";

const SKILLS = { "gh-prr": ghPrr, "address-review": addressReview, "fix-pr": fixPr, "review-pr": reviewPr };
// Holds the digest of what was installed, which tells an older version from the user's own edits.
const RECEIPT = ".installed";

export const AGENTS = ["claude", "codex", "copilot", "cursor", "gemini"] as const;
// The folders that hold each agent's `skills`, below the home directory and below a project's root:
// https://code.visualstudio.com/docs/agents/reference/agent-skills-reference (Claude Code, Codex, Copilot),
// https://cursor.com/docs/context/skills and https://geminicli.com/docs/cli/skills/
export const FOLDERS: Record<(typeof AGENTS)[number], { user: string; project: string }> = {
  claude: { user: ".claude", project: ".claude" },
  codex: { user: ".agents", project: ".agents" },
  copilot: { user: ".copilot", project: ".github" },
  cursor: { user: ".cursor", project: ".cursor" },
  gemini: { user: ".gemini", project: ".gemini" },
};

export interface InstalledSkill {
  name: string;
  path: string;
  status: "installed" | "updated" | "unchanged" | "kept";
}

export function installSkills(
  directory: string,
  { force, dryRun }: { force: boolean; dryRun: boolean },
  adapt: (text: string) => string,
): InstalledSkill[] {
  return Object.entries(SKILLS).map(([name, written]) => {
    const text = adapt(written);
    const [path, receipt] = [join(directory, name, "SKILL.md"), join(directory, name, RECEIPT)];
    const present = readIfPresent(path);
    if (present === text) return { name, path, status: "unchanged" };
    if (present !== undefined && !force && readIfPresent(receipt) !== digest(present))
      return { name, path, status: "kept" };
    if (!dryRun) {
      writeAtomically(path, text);
      writeAtomically(receipt, digest(text));
    }
    return { name, path, status: present === undefined ? "installed" : "updated" };
  });
}
