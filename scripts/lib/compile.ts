import { join } from "node:path";
import type { BunPlugin } from "bun";
import { ROOT } from "./root";

// On load, clipanion touches process.stdin, stdout and stderr for a default context that is never used here.
// That alone costs as much as starting Bun.
const lightClipanion: BunPlugin = {
  name: "light-clipanion",
  setup(build) {
    const lib = join(Bun.resolveSync("clipanion/package.json", ROOT), "../lib");
    build.onResolve({ filter: /^clipanion$/ }, () => ({ path: join(lib, "advanced/index.mjs") }));
    build.onResolve({ filter: /^\.\.\/platform$/ }, () => ({ path: join(lib, "platform/browser.mjs") }));
    build.onLoad({ filter: /clipanion.lib.advanced.Cli\.mjs$/ }, async ({ path }) => ({
      contents: (await Bun.file(path).text()).replace(/process\.std(in|out|err)\b/g, "undefined"),
    }));
  },
};

// Most runs end in milliseconds, before compiling their code to machine code could pay off.
const JIT_PATIENCE = 8;

/** Compiles the binary. `target` and `executablePath` are for other platforms. */
export async function compile(
  options: Pick<Bun.CompileBuildOptions, "outfile" | "target" | "executablePath"> & { trim?: boolean },
): Promise<void> {
  await Bun.build({
    entrypoints: [join(ROOT, "src/main.ts")],
    format: "esm",
    minify: true,
    bytecode: true,
    splitting: true,
    // Each chunk costs a little to load, so tiny ones are folded together.
    minChunkSize: 16_384,
    plugins: [lightClipanion],
    // By default a binary reads .env and runs bunfig.toml's preload from the current directory: an untrusted checkout.
    compile: { ...options, autoloadDotenv: false, autoloadBunfig: false, jitPolicy: JIT_PATIENCE },
  });
}
