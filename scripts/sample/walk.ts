import type { Sandbox } from "../stand-in/sandbox";
import { HEAD } from "./code";
import type { samplePull } from "./pull";

const REVIEW = `event: REQUEST_CHANGES
body: One more thing before this merges.
comments:
  - path: src/cache.ts
    match: entries.delete(oldest);
    body: On an empty map, \`oldest\` is undefined.
    suggestion: "  if (oldest !== undefined) entries.delete(oldest);"
`;

/** Reads, reviews and answers the sample pull request, and stops at the first command that does not end as it should. */
export async function walkThrough(
  sandbox: Sandbox,
  { pull, limit, free, expiry }: ReturnType<typeof samplePull>,
  run: (argv: string[]) => Promise<number>,
) {
  const step = async (why: string, command: string, expected = 0) => {
    console.log(`\n# ${why}\n$ gh prr ${command}`);
    const argv = Array.from(command.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
    const status = await run(argv);
    if (status !== expected) throw new Error(`It exited with ${status}, not ${expected}.`);
  };
  const file = (name: string, text: string) => {
    console.log(`\n$ cat ../${name}\n${text.trimEnd()}`);
    sandbox.write(`../${name}`, text);
  };

  await step("Is the current branch's pull request done? If not, what to run next", "review status");
  await step("Its open threads", "threads list --unresolved");
  await step("The same for an agent: one line of JSON", "threads list --unresolved --path src/cache.ts --json");
  await step("The diff, with the line numbers that GitHub accepts", "diff view --path src/cache.ts");
  await step("Review by rules; this rule needs no model", "audit run");

  await step(
    "A line outside the diff is refused, with the ones that would do",
    'review add-comment --path src/cache.ts --line 5 --body "Why?"',
    1,
  );
  file("review.yml", REVIEW);
  await step("Post a whole review, placed by quoting the code", "review post --input ../review.yml");
  await step("A retry posts nothing twice", "review post --input ../review.yml");

  await step(
    "Now the other side: all that asks for an answer, with what the bot buried in its review",
    "feedback list --format markdown",
  );
  await step("Why CI failed, from a log of 800 lines", "checks log");
  await step("Apply the bot's suggestion", `suggestions apply --thread-id ${limit.id}`);
  console.log("\n$ git commit --all && git push");
  pull.push(sandbox.commit({ ...HEAD, "src/cache.ts": await Bun.file(`${sandbox.cwd}/src/cache.ts`).text() }));
  for (const check of pull.checks) check.result = "SUCCESS";
  file(
    "plan.yml",
    `- id: ${limit.id}\n  action: fixed\n  commit: HEAD\n  resolve: true\n- id: ${free.id}\n  action: flag\n  body: Should checkout fail, or use the last known price?\n`,
  );
  await step("Answer many items at once", "feedback respond --input ../plan.yml");
  await step(
    "Or just one",
    `comments reply --thread-id ${expiry.id} --body "Deferred: expiry comes in the next change."`,
  );
  await step("The gate exits 3 while something is unanswered", "feedback verify", 3);
  await step("What was fixed, declined and left open", "feedback summary");
  await step("The checks pass now, but nobody has seen the new commit", "review status");
  await step("Ask them again", "review request");
  console.log("\nTry any command with `scripts/demo <args>`, or several in `scripts/demo --shell`.");
}
