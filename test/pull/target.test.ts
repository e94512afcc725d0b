import { describe, expect, test } from "bun:test";
import { TOKEN } from "../../scripts/stand-in/server";
import { parsePullReference } from "../../src/pull/names/reference";
import { startCli } from "../support/cli";

const NO_REPO = { env: { GH_REPO: undefined } };

test.each([
  ["42", { number: 42 }],
  ["#42", { number: 42 }],
  ["acme/shop#42", { number: 42, repository: { owner: "acme", name: "shop" } }],
  ["fix/42", { branch: "fix/42" }],
  [
    "https://www.github.com/acme/shop/pull/42/",
    { number: 42, repository: { host: "github.com", owner: "acme", name: "shop" } },
  ],
  [
    "git.example.test/acme/shop/pull/42/changes?w=1#diff-abc",
    { number: 42, repository: { host: "git.example.test", owner: "acme", name: "shop" } },
  ],
  [
    "https://github.com/a/b/pull/7#issuecomment-9",
    { number: 7, repository: { host: "github.com", owner: "a", name: "b" }, pointer: { kind: "comment", number: "9" } },
  ],
])("reads %s", (text, expected) => {
  expect(parsePullReference(text)).toEqual(expected);
});

test.each(["0", "99999999999", "https://github.com/acme/shop/issues/42", ""])("refuses %j", (text) => {
  expect(() => parsePullReference(text)).toThrow("pull request");
});

/** Each pull request's only comment says which it is. */
async function start(...pulls) {
  const cli = await startCli();
  for (const options of pulls) {
    const pull = cli.repository.pull(options);
    pull.comment({ body: `#${pull.number}` });
  }
  cli.commit({});
  cli.git("checkout", "--quiet", "-b", "feature");
  const found = async (args = "", env = {}) => {
    const outcome = await cli.prr(`comments list ${args}`.trim(), { env: { ...NO_REPO.env, ...env } });
    return outcome.exit === 0 ? outcome.json[0].body : outcome.error.code;
  };
  const remote = (name, url) => cli.git("remote", "add", name, url);
  return { cli, found, remote };
}

describe("the current branch's pull request", () => {
  test("is found in the same request as its data", async () => {
    const { cli, found, remote } = await start({ state: "CLOSED" }, {}, { branch: "other" });
    remote("origin", "git@github.localhost:acme/shop.git");
    expect(await found()).toBe("#43");
    expect(cli.github.requests).toHaveLength(1);
  });

  test("is the one from the user's fork, not a stranger's newer one", async () => {
    const { found, remote } = await start({ headOwner: "author" }, { headOwner: "stranger" });
    remote("origin", "http://github.localhost/author/shop");
    remote("upstream", "http://github.localhost/acme/shop");
    expect([await found(), await found("stranger:feature"), await found("feature")]).toEqual([
      "#42",
      "#43",
      "pr_not_found",
    ]);
  });

  test("follows the branch's configuration", async () => {
    const { cli, found, remote } = await start(
      { branch: "theirs" },
      { branch: "theirs", headOwner: "stranger" },
      { branch: "x" },
    );
    remote("origin", "http://github.localhost/acme/shop");
    cli.git("config", "branch.feature.remote", "origin");
    cli.git("config", "branch.feature.merge", "refs/heads/theirs");
    expect(await found()).toBe("#42");
    cli.git("config", "push.default", "upstream");
    expect(await found()).toBe("#42");
    cli.git("config", "--unset", "push.default");
    cli.git("config", "branch.feature.remote", "http://github.localhost/stranger/shop.git");
    expect(await found()).toBe("#43");
    cli.git("config", "branch.feature.merge", "refs/pull/44/head");
    expect(await found()).toBe("#44");
  });

  test("is not an old one from the default branch, even on a detached head", async () => {
    const { cli, found, remote } = await start({ branch: "main", state: "MERGED" });
    remote("origin", "http://github.localhost/acme/shop");
    cli.git("checkout", "--quiet", "main");
    expect(await found()).toBe("pr_not_found");
    cli.git("checkout", "--quiet", "--detach");
    expect(await found()).toBe("pr_not_found");
  });
});

describe("the repository", () => {
  test("is the one set as default, on a known host only", async () => {
    const { cli, found, remote } = await start({});
    remote("upstream", "http://elsewhere.localhost/acme/shop");
    expect(await found("42")).toBe("no_repository");
    remote("origin", "http://github.localhost/author/shop");
    expect(await found("42")).toBe("repo_not_found");
    cli.git("config", "remote.origin.gh-resolved", "acme/shop");
    expect(await found("42")).toBe("#42");
  });

  test("is found behind an ssh alias and an insteadOf", async () => {
    const { cli, found, remote } = await start({});
    cli.write("../bin/ssh", '#!/bin/sh\n[ "$2" = work ] && echo "hostname github.localhost"\n', 0o755);
    remote("origin", "short:shop");
    cli.git("config", "url.git@work:acme/.insteadOf", "short:");
    expect(await found("42", { PATH: `${cli.home}/bin:${cli.env.PATH}` })).toBe("#42");
  });

  test("comes from a URL, then -R, then GH_REPO", async () => {
    const { found } = await start({});
    expect(await found("http://github.localhost/acme/shop/pull/42 -R no/such")).toBe("#42");
    expect(await found("--pr 42 -Rgithub.localhost/acme/shop", { GH_REPO: "no/such" })).toBe("#42");
    expect(await found("42 --pr 43")).toBe("usage");
  });
});

describe("the token", () => {
  test("of an Enterprise host is its own, and never github.com's", async () => {
    const { cli, found } = await start({});
    const env = { GH_HOST: undefined, GH_PATH: "false" };
    expect(await found("42 -R ghes.localhost/acme/shop", env)).toBe("not_logged_in");
    expect(await found("42 -R ghes.localhost/acme/shop", { ...env, GH_ENTERPRISE_TOKEN: TOKEN })).toBe("#42");
    expect(cli.github.requests.map(({ url }) => url.href)).toEqual(["http://ghes.localhost/api/graphql"]);
  });

  test("comes from hosts.yml without starting gh, and from the keyring through it", async () => {
    const { cli, found } = await start({});
    const GH_PATH = cli.write("../bin/gh", `#!/bin/sh\necho "$@" >> ${cli.home}/calls\necho ${TOKEN}\n`, 0o755);
    const env = { GH_TOKEN: undefined, GH_HOST: undefined, GH_PATH };
    cli.write("../gh/hosts.yml", `github.localhost:\n  oauth_token: ${TOKEN}\n`);
    expect(await found("acme/shop#42", env)).toBe("#42");
    cli.write("../gh/hosts.yml", "github.localhost:\n  user: viewer\n");
    expect(await found("acme/shop#42", env)).toBe("#42");
    expect(await Bun.file(`${cli.home}/calls`).text()).toBe("auth token --hostname github.localhost\n");
  });
});
