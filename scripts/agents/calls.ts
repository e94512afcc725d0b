const WRITES_ANSWER = /(>|=|\btee\s+(-a\s+)?)\s*\S*answer\.txt/;
/** Unless a shell is given it, a here-document is text. */
const HERE_DOCUMENT = /(?<!\b(?:ba)?sh\s*)<<-?\s*\\?(['"]?)(\w+)\1([^\n]*)\n.*?(?:^\s*\2$|$(?!.))/gms;
const PRINTED = /\b(?:echo|printf)\b(?:[ \t]|\\.|'[^']*'|"(?:\\.|[^"\\])*"|[^\s;&|>'"\\])*/gs;
const COMMAND = /(?<![\w./-])(gh|git|node|npm)(?![\w./-])/;

/** Whether a call does no work but to write the agent's report. */
export function onlyReports(script: string) {
  const commands = script.replace(HERE_DOCUMENT, "$3").replace(PRINTED, "");
  return WRITES_ANSWER.test(commands) && !COMMAND.test(commands);
}

/** For a result that lacks the count. A transcript does not part a script from its output, but a report prints none. */
export const reportsIn = (transcript: string) => transcript.split(/\[exit \d+\]\n/).filter(onlyReports).length;
