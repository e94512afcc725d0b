const SLASHED = /^\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+)\/([gimsux]{0,4})$/s;
const PYTHON_RAW = /^r(["'])(.+)\1$/s;
/** Such as `tmp`, `v\d+` or `(api|admin)`: between slashes, it may well be part of a path. */
const PATH_PART = /^(?:[\w.*+?()|-]|\\[dw]|\[[^\]]*\])+$/;
/** Other letters may end a path: `/bin/su`. */
const USUAL_FLAGS = /^(?!.*(.).*\1)[gim]+$/;

export interface Unwrapped {
  regex: string;
  doubt?: { message: string; hint: string };
}

/** A regex that was copied from code, without its wrapping: `/log\(/i` is `(?i)log\(`, and `r"\d"` is `\d`. */
export function unwrap(written: string): Unwrapped {
  const raw = PYTHON_RAW.exec(written)?.[2];
  if (raw) return { regex: raw };
  const [, inner, flags = ""] = SLASHED.exec(written) ?? [];
  if (!inner) return { regex: written };
  if (PATH_PART.test(inner) && !USUAL_FLAGS.test(flags)) {
    const message = `\`${written}\` is read with its slashes as text to find.`;
    const hint = `If they only enclose the regex, remove them. If they are text, write \`\\${written}\`.`;
    return { regex: written, doubt: flags ? undefined : { message, hint } };
  }
  const switches = flags.replace(/[gmu]/g, "");
  return { regex: switches ? `(?${switches})${inner}` : inner };
}
