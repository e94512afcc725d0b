import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { ROOT } from "../../scripts/lib/root";

/** Real review data, which is other people's writing and so is not in this repository. */
export const CORPUS = resolve(ROOT, process.env.GH_PRR_CORPUS ?? "../shared/corpus");
export const NO_CORPUS = !existsSync(CORPUS);
