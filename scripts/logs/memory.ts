import { once } from "node:events";
import { createServer, request, type ServerResponse } from "node:http";
import { join } from "node:path";
import { inSandbox } from "../benchmarks/measure";
import { ROOT } from "../lib/root";
import { markdownTable } from "../lib/table";
import { LOG_HOST } from "../stand-in/rest";
import type { Sandbox } from "../stand-in/sandbox";

const BINARY = join(ROOT, "dist", "gh-prr");
const STAMP = "2026-03-04T05:06:07.1234567Z ";
const CAUSE = "src/cart.c:3:5: error: the cause";

interface Case {
  name: string;
  megabytes: number;
  /** The filler around the cause, which lies in the middle. */
  piece(n: number): string;
  flags?: string[];
  jobs?: number;
  interrupt?: boolean;
}

const usual = (n: number) =>
  `${STAMP}${n % 50 ? `\x1b[32m✓\x1b[0m builds part ${n} of the catalogue (3 ms)` : `ERROR retry ${n}: connection refused`}\n`;
const CASES: Case[] = [
  { name: "500 MB", megabytes: 500, piece: usual },
  { name: "500 MB on two lines", megabytes: 500, piece: () => "x".repeat(100) },
  {
    name: "100 MB, every line an error",
    megabytes: 100,
    piece: (n) => `${STAMP}  a${n.toString(36)}.c:${n}: error: é\n`,
  },
  { name: "Three jobs of 200 MB", megabytes: 200, piece: usual, jobs: 3 },
  { name: "500 MB, Ctrl-C (time to end)", megabytes: 500, piece: usual, interrupt: true },
  { name: "500 MB, `--full`", megabytes: 500, piece: usual, flags: ["--full"] },
  { name: "50 MB, `--full --jq`", megabytes: 50, piece: usual, flags: ["--full", "--jq", ".[0].log"] },
  { name: "9 MB, `--full` as text", megabytes: 9, piece: usual, flags: ["--full", "--format", "text"] },
];

async function sendLog(response: ServerResponse, { megabytes, piece }: Case) {
  const filler = Buffer.from(Array.from({ length: 3000 }, (_, n) => piece(n)).join(""));
  const count = Math.floor((megabytes * 1e6) / filler.length);
  for (let sent = 0; sent < count && !response.destroyed; sent++) {
    if (sent === Math.floor(count / 2)) response.write(`\n${STAMP}${CAUSE}\n`);
    if (!response.write(filler)) await once(response, "drain");
  }
  response.end(`\n${STAMP}##[error]Process completed with exit code 1.\n`);
}

/** The stand-in holds each answer whole, so this server streams the logs and passes everything else on to it. */
async function serveLogs(sandbox: Sandbox, each: Case) {
  const server = createServer((incoming, response) => {
    const { method, url: path, headers } = incoming;
    if (headers.host === LOG_HOST) return void sendLog(response, each).catch(() => response.destroy());
    const forward = request({ socketPath: sandbox.socket, method, path, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode ?? 500, answer.headers)),
    );
    incoming.pipe(forward);
  });
  const socket = join(sandbox.home, "logs.sock");
  await once(server.listen(socket), "listening");
  sandbox.write("../gh/config.yml", `http_unix_socket: ${socket}\n`);
  return server;
}

async function measure(sandbox: Sandbox, each: Case): Promise<string[]> {
  const { repository, cwd, env } = sandbox;
  const pull = repository.pull({ base: repository.commit({ a: "1" }), head: repository.commit({ a: "2" }) });
  for (let job = 0; job < (each.jobs ?? 1); job++) pull.check({ name: `job ${job}`, result: "FAILURE", log: "" });
  const server = await serveLogs(sandbox, each);
  // GNU time, because a direct child would report this process's peak, which it inherits.
  const time = each.interrupt ? [] : [Bun.which("gtime") ?? "time", "-f", "%M"];
  const argv = [...time, BINARY, "checks", "log", String(pull.number), ...(each.flags ?? [])];
  const child = Bun.spawn(argv, { cwd, env, stdout: "pipe", stderr: "pipe" });
  if (each.interrupt) await Bun.sleep(1500).then(() => child.kill("SIGINT"));
  const started = performance.now();
  const [stdout, stderr, exit] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  const seconds = (performance.now() - started) / 1000;
  server.close().closeAllConnections();
  const peak = (Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6;
  const result =
    exit === 0 ? `cause ${stdout.includes(CAUSE) ? "shown" : "MISSED"}` : /"code":"(\w+)"/.exec(stderr)?.[1];
  return [each.name, peak ? `${Math.round(peak)} MB` : "", `${seconds.toFixed(2)} s`, result ?? stderr];
}

if (!(await Bun.file(BINARY).exists())) throw new Error("Run scripts/build first.");
const rows: string[][] = [];
for (const each of CASES) rows.push(await inSandbox((sandbox) => measure(sandbox, each)));
console.log(markdownTable(["Log", "Peak memory", "Time", "Result"], rows));
