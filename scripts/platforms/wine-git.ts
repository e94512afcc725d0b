// `git.exe` under Wine. See wine.ts.

import { argv, stderr, stdin, stdout, write } from "bun";

declare const RELAY: string;

const input = Buffer.from(await stdin.bytes()).toString("base64");
const body = JSON.stringify({ args: argv.slice(2), cwd: process.cwd(), env: { ...process.env }, input });
process.env.NO_PROXY = "127.0.0.1";
const answer = await fetch(RELAY, { method: "POST", body });
const { exitCode, output, remarks } = (await answer.json()) as { exitCode: number; output: string; remarks: string };
await write(stdout, Buffer.from(output, "base64"));
await write(stderr, remarks);
process.exit(exitCode);
