import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ERROR_CODES } from "../../src/base/error-codes";
import { type CommandDefinition, defineAll, isShared } from "../../src/cli/definition";
import type { FlagInfo } from "../../src/cli/flags";
import { flagLabel, flagMeaning, usageLine } from "../../src/cli/help";
import { NOUNS } from "../../src/commands";
import { fenced } from "../../src/markdown/fences";
import { ROOT } from "../lib/root";
import { markdownTable } from "../lib/table";

const NOTICE = "<!-- From here on, scripts/generate writes this page. -->";

/** The generated halves of the command reference and of the page on errors. */
export async function generateReference(): Promise<Record<string, string>> {
  const commands = await defineAll(NOUNS);
  const everywhere = commands.find(({ name }) => name === "comments post")?.flags.filter(isShared) ?? [];
  const index = commands.map(({ name, summary }) => [`[\`${name}\`](#${name.replace(" ", "-")})`, summary]);
  const reference = [
    flagTable(everywhere),
    "## Commands",
    markdownTable(["Command", "Does"], index),
    ...commands.map((command) => section(command, everywhere)),
  ];
  const codes = Object.entries(ERROR_CODES).map(([code, meaning]) => [`\`${code}\``, meaning]);
  return {
    ...page("docs/commands.md", reference),
    ...page("docs/errors.md", [markdownTable(["Code", "Meaning"], codes)]),
  };
}

function page(path: string, parts: string[]): Record<string, string> {
  const [written] = readFileSync(join(ROOT, path), "utf8").split(NOTICE);
  return { [path]: `${written}${NOTICE}\n\n${parts.join("\n\n")}\n` };
}

function section(command: CommandDefinition, everywhere: FlagInfo[]): string {
  const { name, summary, details, argument, flags, sample, examples } = command;
  const own = flags.filter(
    (flag) => flag.names[0] === "--dry-run" || !everywhere.some((shared) => flagMeaning(shared) === flagMeaning(flag)),
  );
  return [
    `### ${name}`,
    `${summary}. ${details?.replace(/(?<!\n)\n(?!\n)/g, " ") ?? ""}`.trim(),
    `Usage: \`${usageLine(command)}\``,
    flagTable([...(argument && argument.value !== "PR" ? [argument] : []), ...own]),
    sample && `\`${sample.name}\`:\n\n${fenced(sample.text, sample.language)}`,
    `\`\`\`sh\n${examples.map(([label, line]) => `# ${label}\n${line}`).join("\n")}\n\`\`\``,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function flagTable(flags: FlagInfo[]): string {
  return flags.length > 0
    ? markdownTable(
        ["Flag", "Meaning"],
        flags.map((flag) => [`\`${flagLabel(flag)}\``, flagMeaning(flag)]),
      )
    : "";
}
