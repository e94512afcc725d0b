import { expect, test } from "bun:test";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/lib/root";
import { CHANGE } from "../../scripts/sample/files";
import { samplePull } from "../../scripts/sample/pull";
import { loadCapture } from "../../scripts/stand-in/capture";
import { StandIn } from "../../scripts/stand-in/server";
import { startCli } from "../support/cli";
import { CORPUS, NO_CORPUS } from "../support/corpus";
import { LAUNCHER, spawn } from "../support/process";

const AT = { path: "src/a.ts", line: 10 };

test("5 MB goes through a slow pipe whole, and `| head` is no error", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  for (let count = 0; count < 90; count++) pull.thread({ ...AT, body: "é".repeat(30_000) });
  const piped = (to: string) => spawn(cli, ["bash", "-o", "pipefail", "-c", `"$0" review view 42 | ${to}`, LAUNCHER]);
  const whole = await piped("(sleep 0.3; cat)");
  expect([Buffer.byteLength(whole.stdout) > 5e6, whole.json.reviews.length]).toEqual([true, 90]);
  expect(await piped("head -c 10")).toMatchObject({ exit: 0, stdout: '{"reviews"', stderr: "" });
});

test("a checkout's .env, bunfig.toml and git settings have no effect", async () => {
  const cli = await startCli();
  samplePull(cli);
  cli.write(".env", "GH_PRR_FORMAT=markdown\nGH_DEBUG=1\n");
  cli.write("bunfig.toml", 'preload = ["./preload.js"]\n');
  cli.write("preload.js", 'require("fs").writeFileSync("ran", "");');
  cli.write(".gitattributes", "* diff=mine\n");
  for (const key of ["core.fsmonitor", "diff.mine.textconv", "diff.external"]) cli.git("config", key, "touch ran;");
  cli.write("src/cache.ts", "changed\n");
  for (const command of ["feedback list", "review suggest --dry-run"]) {
    const { json, stderr } = await spawn(cli, [LAUNCHER, ...command.split(" ")]);
    expect([typeof json, stderr, existsSync(`${cli.cwd}/ran`)]).toEqual(["object", "", false]);
  }
});

test("uses a proxy, unless gh is set to use a socket", async () => {
  const cli = await startCli();
  cli.repository.pull(CHANGE).thread(AT);
  const proxy = new StandIn();
  proxy.world.repository().pull(CHANGE);
  const env = { HTTP_PROXY: `http://127.0.0.1:${await proxy.listen()}` };
  const threads = async () => (await spawn(cli, [LAUNCHER, "threads", "list", "42"], { env })).json;
  try {
    expect([(await threads()).length, proxy.requests.length]).toEqual([1, 0]);
    cli.write("../gh/config.yml", "");
    expect([(await threads()).length, proxy.requests.length]).toEqual([0, 1]);
  } finally {
    proxy.close();
  }
});

test.skipIf(!Bun.which("openssl"))(
  "reaches an Enterprise host over TLS only when the system trusts its certificate",
  async () => {
    const cli = await startCli();
    cli.repository.pull(CHANGE).thread(AT);
    await spawn(
      cli,
      "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost -addext subjectAltName=DNS:localhost".split(
        " ",
      ),
    );
    const tls = { key: Bun.file(`${cli.cwd}/key.pem`), cert: Bun.file(`${cli.cwd}/cert.pem`) };
    const relay = async (request: Request) =>
      fetch(request.url.replace("https", "http"), {
        unix: cli.socket,
        method: "POST",
        headers: request.headers,
        body: await request.text(),
      });
    using front = Bun.serve({ hostname: "127.0.0.1", port: 0, tls, fetch: relay });
    const env = { GH_CONFIG_DIR: cli.cwd, GH_HOST: `localhost:${front.port}`, GH_ENTERPRISE_TOKEN: cli.env.GH_TOKEN };
    const list = (more: object) => spawn(cli, [LAUNCHER, "threads", "list", "42"], { env: { ...env, ...more } });
    expect([(await list({})).error, cli.github.requests]).toMatchObject([
      { code: "network_error", hint: expect.stringContaining("SSL_CERT_FILE") },
      [],
    ]);
    expect((await list({ SSL_CERT_FILE: `${cli.cwd}/cert.pem` })).json).toHaveLength(1);
  },
);

test("a line cut on a reused connection posts one comment", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  cli.github.fail("cut-after", ({ kind }) => kind === "mutation");
  expect((await spawn(cli, [LAUNCHER, "comments", "post", "42", "--body", "- `a` $HOME"])).exit).toBe(0);
  expect(pull.comments.map(({ body }) => body)).toEqual(["- `a` $HOME"]);
});

test("Ctrl-C exits 2 and keeps piped text", async () => {
  const cli = await startCli();
  cli.repository.pull(CHANGE);
  cli.github.fail("hang");
  const child = Bun.spawn([LAUNCHER, "comments", "post", "42", "-F", "-"], {
    env: cli.env,
    stdin: Buffer.from("Kept."),
    stderr: "pipe",
  });
  cli.github.beforeRequest = () => child.kill("SIGINT");
  const { error } = JSON.parse(await child.stderr.text());
  expect([await child.exited, error.code, await Bun.file(error.saved_to).text()]).toEqual([2, "cancelled", "Kept."]);
});

test("the embedded jq, grammars and skills work", async () => {
  const cli = await startCli();
  samplePull(cli);
  cli.write("../rules/r.md", "---\nfocus_type: method\n---\nFind bugs.\n");
  const { stdout } = await spawn(cli, [
    LAUNCHER,
    "audit",
    "plan",
    "--base",
    "main",
    "--rules",
    "../rules",
    "--jq",
    ".tasks[].symbol",
  ]);
  expect(stdout).toContain("priceOf");
  expect((await spawn(cli, [LAUNCHER, "skills", "install"])).json.skills).toHaveLength(4);
});

test.skipIf(NO_CORPUS || !Bun.which("gh"))("the real gh prints all 407 threads of a real pull request", async () => {
  const cli = await startCli();
  loadCapture(cli.repository, join(CORPUS, "prs/aidotnet-304"));
  const directory = `${cli.home}/gh-prr`;
  symlinkSync(ROOT, directory);
  expect(
    (await spawn(cli, ["gh", "extension", "install", "."], { cwd: directory, env: { PWD: directory } })).exit,
  ).toBe(0);
  expect((await spawn(cli, ["gh", "prr", "threads", "list", "42", "--unresolved"])).json).toHaveLength(407);
  expect(
    (await spawn(cli, ["gh", "prr", "review", "view", "42"])).json.reviews.flatMap(({ comments = [] }) => comments),
  ).toHaveLength(407);
});

test("the demo runs to its end", async () => {
  const cli = await startCli();
  const { exit, stdout } = await spawn(cli, [join(ROOT, "scripts/demo")]);
  expect([exit, stdout]).toEqual([0, expect.stringContaining("1 fixed, 1 deferred")]);
  expect(stdout).toMatch(/gh prr review status\n.*Not ready.*Failed: test/s);
});
