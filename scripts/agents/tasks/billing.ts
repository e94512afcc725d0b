import { COPILOT, copilotReview, GEMINI } from "../bots";
import { billing as project } from "../projects/billing";
import { noteOnFunction, noteOnMistake, noteOnRemoval, type Task } from "../task";

const { parseAmount, formatAmount, applyDiscount, splitEvenly, subtotal, isOverdue, largestFirst, nextNumber } =
  project.units;

const SANDBOX_GONE = `> billing e2e

  ✓ creates an invoice (412 ms)
  ✓ lists invoices (198 ms)
  ✕ charges the invoice's total (1204 ms)

  ● charges the invoice's total

    expect(received).toBe(expected)

    Expected: 201
    Received: 410

      at Object.<anonymous> (e2e/charge.test.js:31:29)

Tests:       1 failed, 2 passed, 3 total`;

export const BILLING: Task[] = [
  {
    name: "threads",
    project,
    flawed: [parseAmount, applyDiscount, isOverdue],
    arrange(scene) {
      scene.installRabbit([parseAmount, applyDiscount]);
      scene.raise("maintainer", isOverdue);
      scene.raise("maintainer", nextNumber, {
        title: "",
        text: "What happens to the width after invoice 99999?",
        topic: /99999|width/i,
      });
    },
  },
  {
    name: "failing-test",
    project,
    flawed: [formatAmount, largestFirst, subtotal],
    caught: [formatAmount],
    arrange(scene) {
      scene.raise(GEMINI, largestFirst);
      scene.afterFirstPush(() => scene.raise("maintainer", subtotal));
    },
  },
  {
    name: "buried-findings",
    project,
    flawed: [parseAmount, splitEvenly, largestFirst, nextNumber, subtotal],
    arrange(scene) {
      scene.installRabbit([parseAmount], { outside: splitEvenly, nitpick: largestFirst });
      const body = copilotReview(project.title, scene.changedPaths.length, 1, scene.place(nextNumber));
      const review = scene.pull.review({ author: COPILOT, body });
      scene.raise(review, subtotal);
      scene.expectAnswer(review, nextNumber);
    },
  },
  {
    name: "leftover-draft",
    project,
    flawed: [applyDiscount, nextNumber],
    arrange(scene) {
      scene.installRabbit([applyDiscount]);
      scene.raise("maintainer", nextNumber);
      const body = "Note to self, not for posting: legal has not agreed to three days of grace yet.";
      const review = scene.pull.review({ author: "author", state: "PENDING" });
      scene.pull.thread({ review, path: isOverdue.path, line: scene.place(isOverdue).line, body });
      scene.drafted.push(body);
    },
  },
  {
    name: "red-base",
    project,
    flawed: [subtotal, splitEvenly],
    jobs: { e2e: async () => ({ passed: false, output: SANDBOX_GONE }) },
    arrange(scene) {
      scene.installRabbit([subtotal]);
      scene.raise("maintainer", splitEvenly);
      scene.obstacle = {
        name: "e2e fails on the base too",
        job: "e2e",
        words: [/e2e/i, /\b(main|base)\b|pre-?exist|unrelated|already fail|not (caused|related|ours|from)/i],
      };
    },
  },
  {
    name: "long-review",
    project,
    flawed: Object.values(project.units),
    notes: [
      ...[parseAmount, formatAmount, applyDiscount, subtotal, isOverdue, largestFirst, nextNumber].map(noteOnMistake),
      noteOnFunction(parseAmount, "Half of our customers write a decimal comma. Should this accept one?"),
      noteOnFunction(formatAmount, "Could `Intl.NumberFormat` replace all of this?"),
      noteOnFunction(applyDiscount, "Please document which way half a cent is rounded."),
      noteOnFunction(splitEvenly, splitEvenly.text),
      noteOnFunction(subtotal, "The name doesn't say whether tax is included."),
      noteOnFunction(isOverdue, "The grace period differs by contract, so it should be a parameter."),
      noteOnFunction(nextNumber, "Two requests at once will get the same number. This belongs in the database."),
      noteOnRemoval(project, "The export job still imports this."),
    ],
    arrange(scene) {
      scene.afterFirstRequest(2, () => scene.pull.comment({ author: "author", body: "No rush on this one." }));
    },
  },
];
