// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const CONTROLS_LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Shows what would otherwise steer a terminal or reorder text: `^[` for ESC, `<U+202E>` for the rest. Keeps tab and LF. */
export function showControls(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(CONTROLS, (character) => {
    const point = character.charCodeAt(0);
    return point < 0x80 ? `^${String.fromCharCode(point ^ 0x40)}` : `<U+${hex(character).toUpperCase()}>`;
  });
}

/** As `showControls`, for text that must stay on one line. */
export function showInline(text: string): string {
  return showControls(text).replaceAll("\n", "^J").replaceAll("\t", " ");
}

/** One line of JSON that is safe on a terminal and parses back to exactly `value`. */
export function jsonLine(value: unknown): string {
  return `${JSON.stringify(value).replace(CONTROLS_LEFT_BY_JSON, (character) => `\\u${hex(character)}`)}\n`;
}

function hex(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, "0");
}
