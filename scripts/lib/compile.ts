import { join } from "node:path";
import type { BunPlugin } from "bun";
import { ROOT } from "./root";

const PATCHES = ["platform", "streams"] as const;
type Patch = (typeof PATCHES)[number];

/**
 * On load, clipanion touches process.stdin, stdout and stderr for a default context that is never used here. That
 * alone costs as much as starting Bun. Each patch notes itself in `applied`, so that an upgrade cannot undo it unseen.
 */
function lightClipanion(applied: Set<Patch>): BunPlugin {
  const lib = join(Bun.resolveSync("clipanion/package.json", ROOT), "../lib");
  return {
    name: "light-clipanion",
    setup(build) {
      build.onResolve({ filter: /^clipanion$/ }, () => ({ path: join(lib, "advanced/index.mjs") }));
      build.onResolve({ filter: /^\.\.\/platform$/ }, ({ importer }) => {
        if (!importer.startsWith(lib)) return undefined;
        applied.add("platform");
        return { path: join(lib, "platform/browser.mjs") };
      });
      build.onLoad({ filter: /clipanion.lib.advanced.Cli\.mjs$/ }, async ({ path }) => {
        const source = await Bun.file(path).text();
        const contents = source.replace(/process\.std(in|out|err)\b/g, "undefined");
        if (contents !== source) applied.add("streams");
        return { contents };
      });
    },
  };
}

// Most runs end in milliseconds, before compiling their code to machine code could pay off.
const JIT_THRESHOLD_FACTOR = 8;

/** Compiles the binary. `target` and `executablePath` are for other platforms. */
export async function compile(
  options: Pick<Bun.CompileBuildOptions, "outfile" | "target" | "executablePath"> & { trim?: boolean },
): Promise<void> {
  const applied = new Set<Patch>();
  await Bun.build({
    entrypoints: [join(ROOT, "src/main.ts")],
    format: "esm",
    minify: true,
    bytecode: true,
    splitting: true,
    // Each chunk costs a little to load, so tiny ones are folded together.
    minChunkSize: 16_384,
    plugins: [lightClipanion(applied)],
    // By default a binary reads .env and runs bunfig.toml's preload from the current directory: an untrusted checkout.
    compile: { ...options, autoloadDotenv: false, autoloadBunfig: false, jitPolicy: JIT_THRESHOLD_FACTOR },
  });
  const missed = PATCHES.filter((patch) => !applied.has(patch));
  if (missed.length > 0)
    throw new Error(
      `These patches of clipanion matched nothing: ${missed.join(", ")}. Mend or remove them in scripts/lib/compile.ts.`,
    );
}
