import { join, resolve } from "node:path";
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

/** The grammars are tables that shrink to a fifteenth. `audit/segments/parser.ts` unpacks those that it needs. */
const packedGrammars: BunPlugin = {
  name: "packed-grammars",
  setup(build) {
    build.onLoad({ filter: /tree-sitter-[\w-]+\.wasm$/ }, async ({ path }) => ({
      contents: await Bun.zstdCompress(await Bun.file(path).bytes(), { level: 9 }),
      loader: "file",
    }));
  },
};

// Most runs end in milliseconds, before compiling their code to machine code could pay off.
const JIT_THRESHOLD_FACTOR = 8;

/** `target` and `executablePath` are for other platforms. */
export interface Compiling extends Pick<Bun.CompileBuildOptions, "outfile" | "target" | "executablePath"> {
  /** Leaves out the parts of Bun that are never called, and packs the grammars. */
  small?: boolean;
  /** Compiles to machine code, which takes most of a minute. It works only for the platform that runs the build. */
  aheadOfTime?: boolean;
}

/** Compiles the binary, and returns the paths of the files that went into it. */
export async function compile({ small, aheadOfTime, ...output }: Compiling): Promise<string[]> {
  const applied = new Set<Patch>();
  // Bun's published types do not have these yet.
  const experimental = {
    ...(small && { trim: { locales: ["en"] } }),
    ...(aheadOfTime ? { aot: true } : { jitPolicy: JIT_THRESHOLD_FACTOR }),
  };
  const { metafile } = await Bun.build({
    entrypoints: [join(ROOT, "src/main.ts")],
    format: "esm",
    minify: true,
    bytecode: !aheadOfTime,
    splitting: true,
    // Each chunk costs a little to load, so tiny ones are folded together.
    minChunkSize: 16_384,
    metafile: true,
    plugins: [lightClipanion(applied), ...(small ? [packedGrammars] : [])],
    // By default a binary reads .env and runs bunfig.toml's preload from the current directory: an untrusted checkout.
    compile: { ...output, ...experimental, autoloadDotenv: false, autoloadBunfig: false },
  });
  const missed = PATCHES.filter((patch) => !applied.has(patch));
  if (missed.length > 0)
    throw new Error(
      `These patches of clipanion matched nothing: ${missed.join(", ")}. Mend or remove them in scripts/lib/compile.ts.`,
    );
  return Object.keys(metafile?.inputs ?? {}).map((path) => resolve(path));
}
