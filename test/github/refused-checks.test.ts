import { expect, test } from "bun:test";
import { CHANGE } from "../../scripts/sample/files";
import { refusalOf } from "../../src/github/failure";
import { startCli } from "../support/cli";

const CURE = /No permission lets a fine-grained token.*gh auth login.*classic token/;

test.each(["checks list 42", "checks log 42", "review status 42", "feedback verify 42 --checks", "review inbox"])(
  "%s tells a fine-grained token what can be done",
  async (command) => {
    const cli = await startCli();
    cli.repository.pull({ ...CHANGE, number: 42, author: "viewer" }).check({ name: "unit", result: "FAILURE" });
    cli.github.world.denied.add("checks");
    const { stdout, stderr } = await cli.prr(command);
    expect(stdout + stderr).toMatch(CURE);
  },
);

test("only a refusal of checks gets that advice", () => {
  const hint = (field: string) => {
    const message = "Resource not accessible by personal access token";
    return refusalOf([{ type: "FORBIDDEN", message, path: ["repository", field, "nodes", 0] }], new Headers()).hint;
  };
  expect(hint("checkSuites")).toMatch(CURE);
  expect(hint("reviews")).not.toMatch(CURE);
});
