import { expect, test } from "bun:test";
import fc from "fast-check";
import { readAnswer } from "../../src/audit/judge/answer";
import { NEED_SHAPE } from "../../src/audit/judge/need";
import { ANSWER_SHAPE } from "../../src/audit/plan/prompt";

const FINDINGS = [{ score: 7, line: 3, comment: 'A "quoted" } brace, and {"findings": []}.' }];
const ANSWER = JSON.stringify({ findings: FINDINGS });
const PROMPT = `Review:\n1: +const a = {"findings": []};\n${ANSWER_SHAPE}\n`;

test.each([
  ["bare", ANSWER],
  ["in prose", `Looking at { this } and {"that", I say ${ANSWER}. Done {`],
  ["in a fence", `Here:\n\`\`\`json\n${JSON.stringify({ findings: FINDINGS }, null, 2)}\n\`\`\``],
  ["in an envelope", JSON.stringify({ type: "result", result: `\`\`\`json\n${ANSWER}\n\`\`\`` })],
  ["in a stream of events", `{"type":"start"}\n${JSON.stringify({ item: { text: ANSWER } })}\n{"type":"end"}`],
  ["after the prompt", `${PROMPT}${ANSWER}`],
  ["before an aside", `${ANSWER}\nOtherwise I would say {"findings": []}`],
  ["in colour", `\x1b[32m${ANSWER}\x1b[0m`],
  ["as a list", JSON.stringify(FINDINGS)],
  [
    "loosely typed",
    JSON.stringify({ findings: [{ ...FINDINGS[0], score: "7", line: "3", match: null, suggestion: "" }] }),
  ],
])("an answer %s is read", (_, output) => {
  expect(readAnswer(output, PROMPT)).toEqual({ findings: FINDINGS });
});

test.each([
  ["nothing", ""],
  ["prose", "No findings, it looks fine."],
  ["the prompt", PROMPT],
  ["the prompt in an envelope", JSON.stringify({ prompt: PROMPT })],
  ["the example", ANSWER_SHAPE],
  ["half an answer", `Not {"findings": []} but ${ANSWER.slice(0, 40)}`],
  ["a score off the scale", '{"findings":[{"score":80,"comment":"x"}]}'],
  ["no comment", '{"findings":[{"score":8}]}'],
  ["endless brackets", `findings ${'{"a":'.repeat(100_000)}`],
])("%s is no answer", (_, output) => {
  expect(readAnswer(output, PROMPT)).toHaveProperty("error");
});

test("a request for code is read like an answer", () => {
  const need = [{ path: "a.ts", start_line: 1, line: 9 }, { search: "total(" }];
  const loose = [
    { path: "a.ts", start_line: "1", end_line: 9 },
    { search: "total(", path: "" },
  ];
  for (const reply of [
    { need },
    { need, findings: [] },
    { findings: null, need: loose },
    { result: JSON.stringify({ need }) },
  ])
    expect(readAnswer(`I need more: ${JSON.stringify(reply)}`, PROMPT)).toEqual({ findings: [], need });
  expect(readAnswer(JSON.stringify({ findings: FINDINGS, need: [] }), PROMPT)).toEqual({ findings: FINDINGS });
  for (const output of ['{"need":[]}', '{"need":[{"line":3}]}', '{"need":[{"path":', NEED_SHAPE])
    expect(readAnswer(output, PROMPT)).toHaveProperty("error");
});

test("several answers merge, without repeats or the prompt's example", () => {
  const [other, example] = [
    { score: 10, comment: "Other." },
    { score: 9, comment: "An example." },
  ];
  const answer = (...findings: object[]) => JSON.stringify({ findings });
  const prompt = `${PROMPT}Such as ${JSON.stringify({ findings: [example] }, null, 2)}`;
  expect(readAnswer([answer(example), answer(other), ANSWER, ANSWER].join("\n"), prompt)).toEqual({
    findings: [other, ...FINDINGS],
  });
  expect(readAnswer(`Not ${answer(example)} but ${answer()}`, prompt)).toEqual({ findings: [] });
  expect(readAnswer(`${answer({ score: 10 })}\n${ANSWER}`, prompt)).toHaveProperty("error");
});

test("text around an answer never changes it", () => {
  fc.assert(
    fc.property(fc.string(), fc.string(), (before, after) => {
      expect(readAnswer(`${before}\n${ANSWER}\n${after}`, PROMPT)).toEqual({ findings: FINDINGS });
    }),
    { seed: 1, numRuns: 300 },
  );
});
