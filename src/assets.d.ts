/** Imported `with { type: "text" }`. */
declare module "*.md" {
  const text: string;
  export default text;
}

/** Imported `with { type: "file" }`: a path that can be read, also inside the compiled binary. */
declare module "*.wasm" {
  const path: string;
  export default path;
}
