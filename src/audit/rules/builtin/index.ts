import code from "./code.md" with { type: "text" };
import comments from "./comments.md" with { type: "text" };
import errors from "./errors.md" with { type: "text" };
import tests from "./tests.md" with { type: "text" };
import types from "./types.md" with { type: "text" };

export const BUILTIN: Readonly<Record<string, string>> = {
  code,
  tests,
  errors,
  types,
  comments,
};
