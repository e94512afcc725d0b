/** `node:fs` takes a tenth of a short run to load, so code that runs before the first request does without it. */
export function loadFs(): typeof import("node:fs") {
  return require("node:fs");
}
