import { cpus } from "node:os";
import { browse } from "./browse";
import { captures } from "./captures";
import { audit, launcher, parsing } from "./local";
import { roundTrips } from "./round-trips";
import { sizes } from "./sizes";
import { everyday, scale } from "./threads";

const SECTIONS = { everyday, captures, roundTrips, scale, sizes, browse, launcher, audit, parsing };

if (!Bun.which("gh")) throw new Error("The baseline is gh, which is not on the PATH.");
const gh = Bun.spawnSync(["gh", "--version"]).stdout.toString().split(" ")[2];
console.log(`${cpus().length} × ${cpus()[0].model}, ${process.platform}, Bun ${Bun.version}, gh ${gh}`);
const chosen = Bun.argv.slice(2);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (chosen.length === 0 || chosen.includes(name)) console.log(`\n## ${name}\n\n${await section()}`);
}
