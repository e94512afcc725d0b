import type { Row } from "../../diff/model";

/** A link to a file, or to one of its rows, on the "Files changed" tab. */
export function diffUrl(pullUrl: string, path: string, row?: Row): string {
  const line = row === undefined ? "" : row.right === undefined ? `L${row.left}` : `R${row.right}`;
  return `${pullUrl}/files#diff-${Bun.CryptoHasher.hash("sha256", path, "hex")}${line}`;
}
