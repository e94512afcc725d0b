import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { startCli } from "../support/cli";

test("the compact status brings the items to answer along, in the same request", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull({ ...CHANGE, body: "[fake] ready" });
  pull.check({ name: "test", result: "SUCCESS" });
  const thread = pull.thread({ path: "new.txt", line: 1, body: "Guard the empty case." });
  const { stdout } = await cli.prr("review status 42 --format compact");
  expect(stdout).toMatch(/^acme\/shop#42 head \w{7}: not ready; checks pass; 1 item to answer\n feedback, turn you: /);
  expect([stdout.match(/^\[.*/gm), cli.github.requests.length]).toEqual([
    [expect.stringContaining("Guard the empty case.")],
    1,
  ]);
  pull.reply(thread, { author: "author", body: "Fixed." });
  expect((await cli.prr("review status 42 --format compact")).stdout).toMatch(/^\S+ head \w+: ready;(?!.*Guard)/s);
});

test("a bot's fix comes along while the items are short", async () => {
  const cli = await startCli();
  const pull = cli.repository.pull(CHANGE);
  const place = { path: "new.txt", line: 1, author: "helper[bot]" };
  pull.thread({ ...place, body: "Guard the empty case.\n\n```suggestion\nif (none) return;\n```" });
  const status = async () => (await cli.prr("review status 42 --format compact")).stdout;
  expect(await status()).toMatch(/suggests:\n {2}if \(none\) return;\nThese are in full\.\n$/);
  pull.thread({ ...place, line: 2, body: "Rename the limit. ".repeat(600) });
  expect(await status()).toMatch(/^(?!.*suggests:).*In full, with \[code\] and fixes/s);
});
