import { resolve } from "node:path";
import { STEPS } from "./steps";
import { Trial } from "./trial";

const command = Bun.argv.slice(2);
if (command.length === 0) throw new Error("Usage: scripts/try-binary [EMULATOR…] BINARY");

let failed = 0;
for (const [name, step] of Object.entries(STEPS)) {
  const trial = await new Trial(command.with(-1, resolve(command.at(-1) ?? ""))).start();
  try {
    await step(trial);
    console.log(`ok    ${name}`);
  } catch (error) {
    failed++;
    console.log(`FAIL  ${name}\n${error}`);
  } finally {
    trial.close();
  }
}
console.log(`${Object.keys(STEPS).length - failed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
