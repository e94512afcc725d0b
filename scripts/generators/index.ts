import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../lib/root";

// In this order, and loaded late: each reads what the ones before it wrote.
const GENERATORS: Record<string, () => Promise<Record<string, string>>> = {
  graphql: async () => (await import("./graphql")).generateGraphql(),
  schemas: async () => (await import("./schemas")).generateSchemas(),
  reference: async () => (await import("./reference")).generateReference(),
  interface: async () => (await import("./interface")).generateInterface(),
};

const check = Bun.argv.includes("--check");
const only = Bun.argv.slice(2).filter((arg) => arg !== "--check");
const stale: string[] = [];
for (const [name, generate] of Object.entries(GENERATORS)) {
  if (only.length > 0 && !only.includes(name)) continue;
  for (const [path, text] of Object.entries(await generate())) {
    const file = join(ROOT, path);
    if (existsSync(file) && readFileSync(file, "utf8") === text) continue;
    if (check) stale.push(path);
    else await Bun.write(file, text);
  }
}
if (stale.length > 0) {
  console.error(`Stale; run scripts/generate and commit:\n${stale.join("\n")}`);
  process.exitCode = 1;
}
