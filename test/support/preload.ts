import { afterEach, setDefaultTimeout } from "bun:test";
import { closeAll } from "./cli";

// Only a guard against hangs: some tests start dozens of processes on a busy machine.
setDefaultTimeout(120_000);
afterEach(closeAll);
