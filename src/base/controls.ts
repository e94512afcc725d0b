// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
// `##[` is a command to the Actions runner wherever it stands in a line.
const LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]|#(?=#\[)/g;
const REORDERING = /[\u202a-\u202e\u2066-\u2069]/;

// Characters that draw nothing and can spell a message for a model: tags, and runs of selectors or zero-width marks.
// Alone or in pairs the latter belong to emoji and to several scripts, and so do the tags in three flags.
const MAY_HIDE = /[\udb40\u200b-\u200f\u2060-\u2064\ufeff]|[\ufe00-\ufe0f]/;
const HIDDEN =
  // biome-ignore lint/suspicious/noMisleadingCharacterClass: selectors and joiners are matched one by one on purpose
  /\u{1f3f4}\u{e0067}\u{e0062}[\u{e0061}-\u{e007a}]{3}\u{e007f}|[\u{e0000}-\u{e007f}]+|[\ufe00-\ufe0f\u{e0100}-\u{e01ef}]{2,}|[\u200b-\u200f\u2060-\u2064\ufeff\ufe00-\ufe0f]{3,}/gu;
const FLAGS = ["gbeng", "gbsct", "gbwls"].map((region) =>
  String.fromCodePoint(0x1f3f4, ...Array.from(region, (letter) => 0xe0000 + letter.charCodeAt(0)), 0xe007f),
);

/** Writes characters that could carry an unseen message as `<U+E0041>`. */
export function showHidden(text: string): string {
  if (!MAY_HIDE.test(text)) return text;
  return text.replace(HIDDEN, (run) => (FLAGS.includes(run) ? run : Array.from(run, codePointLabel).join("")));
}

/** Shows what would otherwise steer a terminal, reorder text or hide in it: `^[` for ESC, `<U+202E>` for the rest. Keeps tab and LF. */
export function showControls(text: string): string {
  return showHidden(text.replaceAll("\r\n", "\n")).replace(CONTROLS, (character) => {
    const point = character.charCodeAt(0);
    return point < 0x80 ? `^${String.fromCharCode(point ^ 0x40)}` : codePointLabel(character);
  });
}

/** As `showControls`, for text that must stay on one line. */
export function showInline(text: string): string {
  return showControls(text).replaceAll("\n", "^J").replaceAll("\t", " ");
}

/** The first character that makes code read otherwise than it runs, such as `<U+202E>`. */
export function deceptiveCharacterIn(code: string): string | undefined {
  const hidden = Array.from(code.matchAll(HIDDEN), ([run]) => run).find((run) => !FLAGS.includes(run));
  const found = REORDERING.exec(code)?.[0] ?? hidden;
  return found && codePointLabel(found);
}

/** One line of JSON that is safe on a terminal. It parses back to `value`, but for what `showHidden` shows. */
export function jsonLine(value: unknown): string {
  return `${showHidden(JSON.stringify(value)).replace(LEFT_BY_JSON, (character) => `\\u${hex(character)}`)}\n`;
}

function codePointLabel(character: string): string {
  return `<U+${hex(character).toUpperCase()}>`;
}

function hex(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).padStart(4, "0");
}
