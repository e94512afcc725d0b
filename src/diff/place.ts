import type { Side } from "./model";

/** A file, or lines of it. Whoever holds a place knows which version of the file its numbers count in. */
export interface Place {
  path: string;
  /** The last line, by which GitHub goes. Absent for the whole file. */
  line?: number;
  /** The first line of a range. */
  startLine?: number;
  /** `LEFT` counts in the old file. The default is `RIGHT`. */
  side?: Side;
  /** The default is `side`. */
  startSide?: Side;
}

/** Lines of a diff with the defaults applied. The start is there only for a real range. */
export type LineRange = Omit<Place, "path"> & Required<Pick<Place, "line" | "side">>;

/** A run of lines in one text. A single line is its own start. */
export type LineSpan = Required<Pick<Place, "startLine" | "line">>;

/** The lines on the side on which the place ends. Undefined for a whole file. */
export function spanAt(place: Omit<Place, "path">): LineSpan | undefined {
  const { line, startLine, side = "RIGHT", startSide = side } = place;
  return line === undefined ? undefined : { startLine: startSide === side ? (startLine ?? line) : line, line };
}

/** The side as JSON gives it: only when it is not the default. */
export function ifLeft(side: Side | undefined): "LEFT" | undefined {
  return side === "LEFT" ? side : undefined;
}
