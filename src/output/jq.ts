import { json } from "jq-wasm/inline";
import { jsonLine, showControls } from "../base/controls";
import { messageOf, PrrError } from "../base/errors";

/** As `gh --jq`: one result a line, strings bare, control characters shown. */
export async function applyJq(data: unknown, expression: string): Promise<string> {
  const results = await evaluate(data, expression);
  const bare = (text: string): string => `${text.split("\r\n").map(showControls).join("\r\n")}\n`;
  return results.map((result) => (typeof result === "string" ? bare(result) : jsonLine(result))).join("");
}

/** Finds a syntax error before a write is sent, so that fixing the expression does not mean writing twice. */
export async function checkJq(expression: string): Promise<void> {
  await evaluate(null, `if false then (${expression}\n) else empty end`);
}

async function evaluate(data: unknown, expression: string): Promise<unknown[]> {
  try {
    // The leading space keeps an expression such as `-.line` from being read as an option.
    return await json(JSON.stringify(data), ` ${expression}`);
  } catch (error) {
    const hint = "Correct the expression; `gh prr schema <command>` shows the keys.";
    throw new PrrError("jq_failed", `--jq failed: ${messageOf(error).trim()}`, hint);
  }
}
