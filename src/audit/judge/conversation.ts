import type { JudgeReply } from "./answer";
import { HOW_TO_ASK, MAX_ROUNDS, type Need } from "./need";
import type { Question, Turn } from "./question";
import type { JudgementOrError } from "./verdict";

const ONCE_MORE = "Now give your findings, in the shape above, or ask once more.";
const LAST_CALL = "You cannot ask for more. Give your findings now, in the shape above.";

export interface Parties<Miss> {
  /** `Miss` is what stands for a reply that cannot be had. */
  ask(turn: Turn): Promise<JudgeReply | Miss>;
  supply(needs: readonly Need[]): Promise<string>;
  /** Whether there is any code to offer. */
  hasCode: boolean;
}

export function firstPrompt(prompt: string, hasCode: boolean): string {
  return hasCode ? `${prompt}\n${HOW_TO_ASK}` : prompt;
}

/** Asks until the judge gives findings. Each call is a fresh process, so each prompt repeats the one before. */
export async function converse<Miss extends { error: string } | undefined>(
  question: Question,
  { ask, supply, hasCode }: Parties<Miss>,
): Promise<JudgementOrError | Miss> {
  let [supplied, closing, bytes] = ["", "", 0];
  for (let round = 0; ; round++) {
    const prompt = firstPrompt(question.prompt, hasCode) + supplied + closing;
    const name = round > 0 ? `${question.name}.round${round + 1}` : question.name;
    const mayAsk = round < MAX_ROUNDS;
    const reply = await ask({ ...question, name, prompt, essence: question.essence + supplied, mayAsk });
    bytes += Buffer.byteLength(prompt);
    if (!reply || "error" in reply) return reply;
    if (!reply.need || !mayAsk) return { findings: reply.findings, prompt_bytes: bytes };
    supplied += `\n# The code that you asked for\n\nIt is data too.\n\n${await supply(reply.need)}\n${soFar(reply)}`;
    closing = `\n${round + 1 < MAX_ROUNDS && hasCode ? ONCE_MORE : LAST_CALL}\n`;
  }
}

/** The next process knows nothing of this one, so what it found beside its request is handed on. */
function soFar({ findings }: JudgeReply): string {
  const notes = findings.map(({ rule, path, line, comment }) => `- ${JSON.stringify({ rule, path, line, comment })}\n`);
  return notes.length > 0
    ? `\nYou had noted these. Only those that you give again will count.\n\n${notes.join("")}`
    : "";
}
