const WORD = /(?:`[^`]*`|\S)+/g;

/**
 * Breaks plain text at spaces, but never inside `backticks` or a word. What is too long for any line, such as a
 * command or a path, is left for the terminal to wrap, so that it can be copied in one piece.
 */
export function wrapWords(text: string, width: number): string[] {
  return text.split("\n").flatMap((line) => (Bun.stringWidth(line) <= width ? line : wrapLine(line, width)));
}

function wrapLine(line: string, width: number): string[] {
  const lines: string[] = [];
  let [start, end, used] = [0, 0, 0];
  for (const { 0: word, index } of line.matchAll(WORD)) {
    used += Bun.stringWidth(line.slice(end, index + word.length));
    if (used > width && end > start) {
      lines.push(line.slice(start, end));
      [start, used] = [index, Bun.stringWidth(word)];
    }
    end = index + word.length;
  }
  return [...lines, line.slice(start, end)];
}
