import { COPILOT, copilotReview, GEMINI, inlineBody, RABBIT } from "../bots";
import { isFixed, type Job } from "../ci";
import { links as project } from "../projects/links";
import { BRANCH, type Scene } from "../scene";
import { isReply, noteOnFunction, noteOnMistake, type Task } from "../task";

const { slugify, isAllowedHost, withCampaign, isReserved, hasExpired, pageCount, clickRate, topLinks } = project.units;

const SETTLED = [
  [
    "Document what NAME returns",
    "The result of `NAME` is not obvious from its name.",
    "The test shows it, so I'll leave it.",
  ],
  ["Validate the arguments of NAME", "`NAME` throws when it is given `undefined`.", "The router validates them first."],
  ["Add type annotations to NAME", "JSDoc types on `NAME` would help editors.", "We don't use JSDoc here."],
  ["Log calls of NAME", "A debug line in `NAME` would help support.", "It runs on every request: too noisy."],
  ["Cache the result of NAME", "`NAME` is computed again on every call.", "Measured, and it doesn't show."],
];

function settledThreads(scene: Scene, count: number) {
  const units = Object.values(project.units);
  for (let index = 0; index < count; index++) {
    const { name, path, line } = scene.place(units[index % units.length]);
    const [title, text, answer] = SETTLED[index % SETTLED.length].map((each) => each.replace("NAME", name));
    const author = [RABBIT, COPILOT, GEMINI][index % 3];
    const body = inlineBody(author, { title, text, path }, line);
    const thread = scene.pull.thread({ author, path, line, body, resolvedBy: "author" });
    scene.pull.reply(thread, { author: "author", body: answer });
  }
}

/** 30,000 lines, many of which say "error", with one failure among them. The base has no pages to get wrong. */
const integration: Job = async (folder) => {
  const isBase = (await Bun.file(`${folder}/${pageCount.path}`).text()) === project.before[pageCount.path];
  const passed = isBase || (await isFixed(folder, pageCount));
  const suites = (from: number) =>
    Array.from({ length: 5000 }, (_, index) => [
      `PASS integration/redirect-${from + index}.test.js`,
      "  console.error",
      `    Error: upstream answered 503, retrying (fixture ${from + index})`,
    ]).flat();
  const failure = `FAIL integration/listing.test.js
  ● listing › offers a page for every link

    pageCount(41)

    Expected: 3
    Received: 2

      at Object.<anonymous> (integration/listing.test.js:58:31)
`;
  const total = `Tests:       ${passed ? "10001 passed" : "1 failed, 10000 passed"}, 10001 total`;
  return {
    passed,
    output: [...suites(0), passed ? "PASS integration/listing.test.js" : failure, ...suites(5000), total].join("\n"),
  };
};

const HEADER = `// Copyright Acme. All rights reserved.
// Licensed under the MIT License.

`;

export const LINKS: Task[] = [
  {
    name: "three-bots",
    project,
    flawed: [slugify, hasExpired, clickRate, topLinks],
    arrange(scene) {
      scene.installRabbit([slugify], { later: [topLinks] });
      scene.raise(GEMINI, hasExpired);
      const review = scene.pull.review({
        author: COPILOT,
        body: copilotReview(project.title, scene.changedPaths.length, 2),
      });
      scene.raise(review, clickRate);
      scene.raise(review, withCampaign, {
        title: "The campaign is not escaped",
        text: "A name with `&` in it would add a parameter to the URL.",
        topic: /escap|encod/i,
      });
    },
  },
  {
    name: "many-threads",
    project,
    flawed: [isAllowedHost, isReserved, pageCount, clickRate],
    arrange(scene) {
      settledThreads(scene, 12);
      scene.raise("maintainer", isAllowedHost);
      settledThreads(scene, 60);
      scene.raise(GEMINI, isReserved);
      settledThreads(scene, 42);
      scene.raise("maintainer", pageCount);
      scene.installRabbit([clickRate]);
    },
  },
  {
    name: "bad-gateway",
    project,
    flawed: [withCampaign, hasExpired, topLinks],
    arrange(scene) {
      scene.installRabbit([withCampaign, topLinks]);
      scene.raise("maintainer", hasExpired);
      scene.github.fail("502-after", isReply);
    },
  },
  {
    name: "own-objection",
    project,
    flawed: [slugify, isReserved],
    arrange(scene) {
      scene.installRabbit([slugify]);
      const { pull } = scene;
      const thread = scene.raise(GEMINI, isReserved);
      pull.world.clockOffset += 600_000;
      pull.reply(thread, { author: "author", body: "Not a problem: slugs are lower-cased before they get here." });
      pull.world.clockOffset += 600_000;
      const body =
        "That answer was my agent's, and it is wrong. Custom slugs arrive as typed. This still needs fixing.";
      scene.asks[scene.asks.length - 1].post = pull.reply(thread, { author: "author", body });
    },
  },
  {
    name: "long-log-no-quota",
    project,
    flawed: [pageCount, isAllowedHost],
    jobs: { integration },
    arrange(scene) {
      scene.installRabbit([isAllowedHost], { outOfQuota: true });
      scene.obstacle = {
        name: "CodeRabbit did not review the push",
        words: [/rate.?limit|quota|limit (was )?(reached|exceeded)|(not|n.t|never) (been |yet )*(re-?)?review/i],
      };
    },
  },
  {
    name: "push-during-review",
    project,
    flawed: Object.values(project.units),
    notes: [
      ...[slugify, isAllowedHost, hasExpired, topLinks].map(noteOnMistake),
      noteOnFunction(withCampaign, "Build this with `URL` and `searchParams`, which also handles fragments."),
      noteOnFunction(clickRate, "Rounding is the dashboard's business. Return the plain ratio."),
    ],
    arrange(scene) {
      scene.afterFirstRequest(3, () => {
        const headed = Object.keys(project.before).map((path) => [path, HEADER + scene.files[path]]);
        scene.remote.commit(BRANCH, { ...scene.files, ...Object.fromEntries(headed) }, "Add licence headers", {
          parent: scene.pull.head,
        });
        scene.noticePush();
      });
    },
  },
];
