import { setDefaultTimeout } from "bun:test";

// Only a guard against hangs: some tests start dozens of processes on a busy machine.
setDefaultTimeout(120_000);
