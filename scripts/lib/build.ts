import { mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { compile } from "./compile";

const [outfile] = Bun.argv.slice(2);
if (!outfile) throw new Error("Usage: build.ts OUTFILE");

// Renamed into place, so that a copy that is running is never overwritten.
const fresh = `${outfile}.${process.pid}.exe`;
mkdirSync(dirname(outfile), { recursive: true });
// Bun writes its working copy in the current directory, and the project's may be read-only.
process.chdir(dirname(outfile));
await compile({ outfile: fresh });
renameSync(fresh, outfile);
