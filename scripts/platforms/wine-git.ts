// `git.exe` under Wine. See wine.ts.

declare const RELAY: string;

const input = Buffer.from(await Bun.stdin.bytes()).toString("base64");
const body = JSON.stringify({ args: Bun.argv.slice(2), cwd: process.cwd(), env: { ...process.env }, input });
process.env.NO_PROXY = "127.0.0.1";
const answer = await fetch(RELAY, { method: "POST", body });
const { exitCode, output, remarks } = (await answer.json()) as { exitCode: number; output: string; remarks: string };
await Bun.write(Bun.stdout, Buffer.from(output, "base64"));
await Bun.write(Bun.stderr, remarks);
process.exit(exitCode);
