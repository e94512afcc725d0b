import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CORRECTIONS, type Correction } from "./corrections";
import { type Difference, differences } from "./differences";
import { pathIn, RELEASES, stored } from "./releases";
import { SCENARIOS } from "./scenarios";
import { Session, type Step } from "./session";

type Place = { release: string; command: string };

const recorded = (release: string, scenario: string): Step[] =>
  readFileSync(pathIn(release, `commands/${scenario}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

function explains(correction: Correction, { release, command, at, was, now }: Difference & Place) {
  const fits = (pattern: string) => new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`).test(at);
  if (!correction.releases.includes(release) || !command.startsWith(correction.command)) return false;
  if (![correction.at].flat().some(fits)) return false;
  const { moved } = correction;
  const others = (order) => order.split(" ").filter((name) => !moved.includes(name));
  if (moved) return Bun.deepEquals(others(was), others(now));
  return !("now" in correction) || Bun.deepEquals(correction.now, now);
}

test.each(Object.keys(SCENARIOS))("scripts of every release see the same: %s", async (scenario) => {
  const session = await Session.start();
  await SCENARIOS[scenario](session);
  expect(recorded(session.release, scenario), "Record the releases again.").toHaveLength(session.steps.length);
  const found = RELEASES.flatMap((release) =>
    recorded(release, scenario).flatMap((step) =>
      differences(step, session.steps[step.step - 1]).map((each) => ({ release, command: step.command, ...each })),
    ),
  );
  const corrections = CORRECTIONS[scenario] ?? [];
  const unexplained = found.filter((each) => !corrections.some((correction) => explains(correction, each)));
  const unused = corrections.filter((correction) => !found.some((each) => explains(correction, each)));
  expect(
    unexplained.map((each) => JSON.stringify(each)),
    "Mend these, or add them to corrections.ts.",
  ).toEqual([]);
  expect(unused, "Remove these from corrections.ts.").toEqual([]);
});

test.each(RELEASES)("every command of %s is replayed", (release) => {
  const lines = Object.keys(SCENARIOS).flatMap((scenario) => recorded(release, scenario).map(({ command }) => command));
  const commands: string[] = stored(release, "commands");
  expect(commands.length).toBeGreaterThan(30);
  expect(commands.filter((name) => !lines.some((line) => `${line} `.startsWith(`${name} `)))).toEqual([]);
});

test("new keys are no difference, but values, rows and their order are", () => {
  const [a, b, c] = [{ id: "a", line: 1 }, { id: "b" }, { id: "c" }];
  expect(differences([a, b], [{ ...a, added: true }, b])).toEqual([]);
  expect(differences([a, b], [b, { id: "a" }, c]).map(({ at }) => at)).toEqual([" order", "[a].line", "[c]"]);
});
