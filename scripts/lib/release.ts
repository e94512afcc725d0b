import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "./compile";
import { noticesFor } from "./notices";
import { ROOT } from "./root";
import { fetchRuntime, PLATFORMS, suffixOn, thisPlatform } from "./runtimes";

interface Built {
  inputs: string[];
  how: string;
}

/** Compiling ahead of time is experimental, so it is kept only where the binary passes its trial that way. */
async function buildHere(outfile: string): Promise<Built> {
  for (const aheadOfTime of [true, false]) {
    const inputs = await compile({ outfile, small: true, aheadOfTime }).catch((error) => console.error(error));
    const trial = [process.execPath, join(ROOT, "scripts/platforms/try-binary.ts"), outfile];
    if (inputs && (await Bun.spawn(trial, { stdio: ["ignore", 2, 2] }).exited) === 0)
      return { inputs, how: `${aheadOfTime ? "compiled ahead of time" : "bytecode"}, tried` };
  }
  rmSync(outfile, { force: true });
  throw new Error("The binary does not pass scripts/try-binary.");
}

async function buildFor(platform: string, outfile: string): Promise<Built> {
  const scratch = mkdtempSync(join(tmpdir(), "prr-release-"));
  try {
    const executablePath = await fetchRuntime(platform, scratch);
    const inputs = await compile({ outfile, target: PLATFORMS[platform].target, executablePath, small: true });
    return { inputs, how: "bytecode, not tried" };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const chosen = Bun.argv.length > 2 ? Bun.argv.slice(2) : Object.keys(PLATFORMS);
const unknown = chosen.find((name) => !PLATFORMS[name]);
if (unknown) throw new Error(`Unknown platform ${unknown}. Use: ${Object.keys(PLATFORMS).join(", ")}.`);

const output = process.env.RELEASE_DIR ?? join(ROOT, "dist/release");
mkdirSync(output, { recursive: true });
let checksums = "";
for (const platform of chosen) {
  const name = `gh-prr-${platform}${suffixOn(platform)}`;
  const path = join(output, name);
  const { inputs, how } = await (platform === thisPlatform() ? buildHere(path) : buildFor(platform, path));
  const binary = Bun.file(path);
  checksums += `${Bun.CryptoHasher.hash("sha256", await binary.bytes(), "hex")}  ${name}\n`;
  await Bun.write(join(output, "THIRD-PARTY-NOTICES.txt"), noticesFor(inputs));
  console.log(`${name}  ${Math.round(binary.size / 1e6)} MB  ${how}`);
}
await Bun.write(join(output, "checksums.txt"), checksums);
