import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { PrrError } from "../../base/errors";
import { shellCommand } from "../../base/spawn";
import type { System } from "../../base/system";
import { modelOf, rulesOf } from "../plan/task";
import { inScratchDirectory } from "../scratch";
import { type JudgeReply, readAnswer } from "./answer";
import { missingRule } from "./assignment";
import { runChild } from "./child";
import type { Turn } from "./question";
import type { Transcript } from "./transcript";

const WORD = /(?:"(?:[^"\\]|\\.)*"|'[^']*'|\\.|[^\s"'\\;|&<>()])+/g;
const EXPLICIT_PATH = /^\.\.?[\\/]|^\w[^=]*\.(sh|[mc]?[jt]s|py|rb|pl|ps1|json|txt)$/;
const NOT_STARTED = [126, 127];

export interface AgentOptions {
  command: string;
  root: string;
  timeoutMs: number;
  transcript?: Transcript;
}

/** Asks the agent, and once more if its answer cannot be read. */
export async function askAgent(
  system: System,
  turn: Turn,
  options: AgentOptions,
): Promise<JudgeReply | { error: string }> {
  const { task, prompt } = turn;
  const argv = shellCommand(system, withAbsolutePaths(options.command, system.cwd));
  const env = {
    GH_PRR_TASK: task.id,
    GH_PRR_STEP: turn.step,
    GH_PRR_RULE: rulesOf(task)
      .map(({ name }) => name)
      .join(","),
    GH_PRR_MODEL: modelOf(task),
    GH_PRR_CHECKOUT: options.root,
  };
  let input = prompt;
  for (let attempt = 1; ; attempt++) {
    // Agent CLIs run hooks and servers that their working directory configures, so it is never the checkout.
    const result = await inScratchDirectory(system, (cwd) => runChild(system, argv, { ...options, cwd, env, input }));
    options.transcript?.keep(attempt > 1 ? `${turn.name}.retry` : turn.name, { prompt: input, ...result });
    if (NOT_STARTED.includes(result.status ?? 0)) {
      const hint = "Check the command. It runs in an empty directory, so start a relative path with ./";
      throw new PrrError("agent_missing", `The agent ${result.failure}`, hint);
    }
    if (result.failure) return { error: `The agent ${result.failure}` };
    const answer = withRules(finalIfDue(readAnswer(result.stdout, prompt), turn), turn);
    if ("findings" in answer) return answer;
    if (attempt === 2) return { error: `The agent's answer could not be read, twice: ${answer.error}.` };
    input = `${prompt}\nAn earlier answer could not be read: ${answer.error}. Print only the JSON object.\n`;
  }
}

function withRules(answer: JudgeReply | { error: string }, { task }: Turn): JudgeReply | { error: string } {
  const error = "error" in answer || answer.need ? undefined : missingRule(task, answer.findings);
  return error ? { error } : answer;
}

/** After its last round, a request with no findings is an error: it does not say that the code is clean. */
function finalIfDue(answer: JudgeReply | { error: string }, { mayAsk }: Turn): JudgeReply | { error: string } {
  if (mayAsk || "error" in answer || !answer.need) return answer;
  return answer.findings.length > 0
    ? { findings: answer.findings }
    : { error: "it asks for code after its last round" };
}

/**
 * Keeps `./judge.sh` and `node judge.js` working from another directory. Only words that plainly mean a file are
 * touched, so that a checkout cannot capture `claude` or a package's name by holding a file of that name.
 */
export function withAbsolutePaths(command: string, cwd: string): string {
  return command.replace(WORD, (word, offset: number) => {
    const path = word.replace(/^(["'])(.*)\1$/, "$2");
    const before = command.slice(0, offset);
    const isProgram = /(^|[;|&(])\s*(\w+=\S*\s+)*$/.test(before);
    const meansFile = isProgram ? /^[\w.][^=]*[\\/]/.test(path) : EXPLICIT_PATH.test(path);
    if (!meansFile || /["'$`*]/.test(path)) return word;
    const absolute = resolve(cwd, path);
    return existsSync(absolute) || path.startsWith(".") || />\s*$/.test(before)
      ? `"${absolute.replace(/["$`]|\\(?=["$`\\])/g, "\\$&")}"`
      : word;
  });
}
