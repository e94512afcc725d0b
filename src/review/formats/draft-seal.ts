// Words typed into one of our own lines would be dropped with it. A row can be checked against the diff, but a note
// cannot, so the file ends with a short hash of each.

const SEAL = /^│ seal((?: [\w-]{4})*)\s*$/m;
const STATUS = /^│ #!.*$/m;

export function isSeal(line: string): boolean {
  return SEAL.test(line);
}

function isNote(line: string): boolean {
  return /^│ *(#|┆|@@)/.test(line);
}

function hashOf(line: string): string {
  return Bun.CryptoHasher.hash("sha256", line.replace(/\s/g, ""), "base64url").slice(0, 4);
}

export function sealed(lines: readonly string[]): string {
  return [...lines, "", ["│ seal", ...new Set(lines.filter(isNote).map(hashOf))].join(" "), ""].join("\n");
}

/** The numbers of the notes that are not as they were written. */
export function alteredNotes(text: string): number[] {
  const hashes = SEAL.exec(text)?.[1];
  if (hashes === undefined) return [];
  const known = new Set(hashes.split(" "));
  return text.split("\n").flatMap((line, index) => (isNote(line) && !known.has(hashOf(line)) ? [index + 1] : []));
}

/** Puts a message on the line kept for it, so that the line numbers it mentions stay true. */
export function withStatus(text: string, message: string): string {
  const status = `│ #! ${message}`;
  const typedInto = alteredNotes(text).some((line) => STATUS.test(text.split("\n")[line - 1] ?? ""));
  return typedInto
    ? text
    : text.replace(STATUS, () => status).replace(SEAL, (_, hashes) => `│ seal${hashes} ${hashOf(status)}`);
}
