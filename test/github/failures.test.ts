import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { TOKEN } from "../../scripts/stand-in/server";
import { startCli } from "../support/cli";

const ALWAYS = [() => true, Number.POSITIVE_INFINITY] as const;

async function start() {
  const cli = await startCli();
  const thread = cli.repository.pull(CHANGE).thread({ path: "src/a.ts", line: 10 });
  return { cli, thread };
}

test.each(["502", "503", "cut-before", "cut-after", "half-body", "html", "partial", "secondary"] as const)(
  "a read survives %s",
  async (fault) => {
    const { cli } = await start();
    cli.github.fail(fault, () => true, 2);
    expect((await cli.prr("threads list 42")).json).toHaveLength(1);
    expect(cli.github.requests).toHaveLength(3);
  },
);

test("obeys retry-after, but not for ever", async () => {
  const { cli } = await start();
  cli.github.fail("secondary", ...ALWAYS);
  expect((await cli.prr("threads list 42")).error.code).toBe("secondary_rate_limit");
  expect(cli.github.requests).toHaveLength(4);
  expect(cli.github.world.clockOffset).toBe(3000);
});

test("a spent primary limit fails at once, with the reset time", async () => {
  const { cli } = await start();
  cli.github.fail("primary", ...ALWAYS);
  expect((await cli.prr("threads list 42")).error).toMatchObject({
    code: "rate_limited",
    reset_at: "2030-03-17T17:46:40Z",
  });
  expect(cli.github.requests).toHaveLength(1);
});

test("a request that hangs times out", async () => {
  const { cli } = await start();
  cli.github.fail("hang", ...ALWAYS);
  expect((await cli.prr("threads list 42", { env: { GH_PRR_TIMEOUT: "0.05" } })).error.code).toBe("timeout");
});

test("each way of being refused has its own code, status and hint", async () => {
  const { cli, thread } = await start();
  const refusal = async (command, env = {}) => {
    const { exit, error } = await cli.prr(command, { env });
    return [exit, error.code, error.hint];
  };
  expect(await refusal("threads list 42", { GH_TOKEN: "stale" })).toEqual([
    4,
    "bad_credentials",
    expect.stringContaining("GH_TOKEN"),
  ]);
  expect(await refusal("threads list 42", { GH_TOKEN: "", GH_PATH: "false" })).toEqual([
    4,
    "not_logged_in",
    expect.stringContaining("gh auth login"),
  ]);
  expect(await refusal("threads list 999")).toEqual([1, "pr_not_found", expect.stringContaining("gh pr list")]);
  expect(await refusal("threads list acme/timeout#1")).toEqual([1, "repo_not_found", expect.any(String)]);
  cli.github.world.denied.add("resolve").add("saml");
  expect(await refusal(`threads resolve --thread-id ${thread.id}`)).toEqual([
    1,
    "cannot_resolve",
    expect.stringContaining("contents: write"),
  ]);
  expect(await refusal("threads list 42")).toEqual([1, "saml_required", expect.stringContaining("/orgs/acme/sso")]);
});

test("names a socket that nothing listens on", async () => {
  const { cli } = await start();
  cli.write("../gh/config.yml", `http_unix_socket: ${cli.home}/absent.sock\n`);
  const { error } = await cli.prr("comments reply --thread-id PRRT_x --body Hi");
  expect([error.code, error.hint]).toEqual(["network_error", expect.stringContaining("absent.sock")]);
});

test("GH_DEBUG shows the traffic, and never the token", async () => {
  const { cli, thread } = await start();
  const { stderr } = await cli.prr(`comments reply --thread-id ${thread.id} --body ${TOKEN}`, {
    env: { GH_DEBUG: "api" },
  });
  expect(stderr).toContain("addPullRequestReviewThreadReply");
  expect(stderr).not.toContain(TOKEN);
});

test("a throttled write waits once, for as long as GitHub asks", async () => {
  const { cli, thread } = await start();
  cli.github.fail("secondary", ({ kind }) => kind === "mutation");
  expect((await cli.prr(`threads resolve --thread-id ${thread.id}`)).json.is_resolved).toBe(true);
  expect([cli.github.mutations.length, cli.github.world.clockOffset]).toEqual([2, 1000]);
});

test("a write whose token is refused is not sent again", async () => {
  const { cli, thread } = await start();
  cli.github.beforeRequest = (request) => Object.assign(request, { authorization: "bearer revoked" });
  const { exit } = await cli.prr(`threads resolve --thread-id ${thread.id}`);
  expect([exit, cli.github.mutations.length]).toEqual([4, 1]);
});

test("a resolve that fails for another cause keeps the others' reason", async () => {
  const { cli, thread } = await start();
  const { error, warnings } = await cli.prr(
    `threads resolve --thread-id PRRT_gone --thread-id ${thread.id} --reason wont-fix`,
  );
  expect(error.message).toContain("PRRT_gone");
  expect([thread.reason, warnings, cli.github.mutations.length]).toEqual(["WONT_FIX", [], 1]);
});
