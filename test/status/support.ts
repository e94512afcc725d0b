import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

export const AT = { path: "src/a.ts", line: 10 };
export const RABBIT = "coderabbitai[bot]";
export const CODEX = "chatgpt-codex-connector[bot]";
export const COPILOT = "copilot-pull-request-reviewer[bot]";
export const COPILOT_ERROR = "Copilot encountered an error and was unable to review this pull request.";
export const RATE_LIMIT =
  "> ## Rate limit exceeded\n>\n> Please wait **12 minutes and 30 seconds** before requesting another review.";
export const allClear = (commit: string) =>
  `Codex Review: Didn't find any major issues.\n\n**Reviewed commit:** \`${commit.slice(0, 10)}\``;

/** The viewer's own pull request, with nothing on it. */
export async function start(options = {}) {
  const cli = await startCli();
  const { world } = cli.github;
  const pull = cli.repository.pull({ ...CHANGE, author: "viewer", ...options });
  const pass = (seconds: number) => {
    world.clockOffset += seconds * 1000;
  };
  return {
    cli,
    pull,
    world,
    pass,
    push() {
      pass(60);
      pull.push({ ...CHANGE.head, "new.txt": String(pull.commits.length) });
    },
    status: async (options = {}) => (await cli.prr("review status 42", options)).json,
    /** Runs each event before one of the wait's looks, from the second on. */
    meanwhile(...events) {
      let looks = 0;
      cli.github.beforeRequest = ({ query }) => query.startsWith("query Activity") && looks++ > 0 && events.shift()?.();
      return events;
    },
  };
}

export const codes = ({ blockers }) => blockers.map(({ code }) => code);
export const turns = ({ blockers }) => blockers.map(({ code, turn }) => `${code} ${turn}`);
