/** Where today's result is meant to differ from a release's. The replay fails for an entry that no longer applies. */
export interface Correction {
  why: string;
  releases: string[];
  /** How the command line starts. */
  command: string;
  /** As the failing test prints it. `*` stands for any text. */
  at: string | string[];
  /** Today's value. Leave it out only for prose. */
  now?: unknown;
  /** For an order: the rows that have moved. The others must keep theirs. */
  moved?: string[];
}

const [FIRST, SECOND] = ["cbd35e8", "fb10a83"];

// Rows of the scenarios.
const DECLINED = "PRRT_kwDOAAAAA2aovcph";
const RESOLVED = "PRRT_kwDOAAAAA2aovcpj";
const RELATED = "PRRT_kwDOAAAAA2aovcp6";
const NIT = "PRRT_kwDOAAAAA2aovcoz";
const COST = "PRRT_kwDOAAAAA2aovcp2";
const SECRET = "PRRT_kwDOAAAAA2aovcp4";
const TWIN = "PRRT_kwDOAAAAA2aovcpb";
const LEFT = "PRRT_kwDOAAAAA2aovcpp";
const FILE = "PRRT_kwDOAAAAA2aovcps";
const QUESTION = "IC_kwDOAAAAA2aovcq1";
const NOISE = ["PRR_kwDOAAAAA2aovcoy", "IC_kwDOAAAAA2aovcq0"];

const OPEN_FIRST = {
  why: "What is answered, resolved or noise stood above open work, and pushed it out of --max-bytes.",
  releases: [FIRST],
  command: "feedback",
  at: "* order",
};
const BY_SEVERITY = {
  why: "JSON is most severe first again: a related item no longer jumps the queue.",
  releases: [SECOND],
  command: "feedback list",
  at: "* order",
  moved: [RELATED],
};
const NOT_TWICE = {
  why: "A script that filled in every entry answered these threads a second time.",
  releases: [SECOND],
  command: "feedback plan",
  now: "absent",
};
const SUMMARY_TABLE = {
  why: "The table is for people, and gained reviewers and reasons.",
  releases: [FIRST],
  command: "feedback summary",
  at: [".out.markdown", ".wrote[*].body"],
};
const WHOLE_ENTRY = {
  why: "An entry's row covers its duplicates again, so that their failure or work is not hidden.",
  releases: [SECOND],
  command: "feedback respond",
};

/** By scenario. */
export const CORRECTIONS: Record<string, Correction[]> = {
  feedback: [
    { ...OPEN_FIRST, moved: [DECLINED, RESOLVED, ...NOISE] },
    BY_SEVERITY,
    { ...NOT_TWICE, at: `.out[${DECLINED}]` },
    {
      why: "A plan with --resolve left answered threads open. It resolves them, without a second answer.",
      releases: [FIRST],
      command: "feedback plan --path src/tax.ts",
      at: `.out[${DECLINED}]`,
      now: "present",
    },
    SUMMARY_TABLE,
  ],
  answering: [
    { ...OPEN_FIRST, moved: [DECLINED, COST, NIT, QUESTION] },
    BY_SEVERITY,
    { ...NOT_TWICE, at: [`.out[${DECLINED}]`, `.out[${NIT}]`] },
    {
      why: "A reply to a duplicate went unreported. Its row follows those of the entries.",
      releases: [FIRST],
      command: "feedback respond",
      at: [TWIN, FILE, SECRET].map((id) => `.out.results[${id}]`),
      now: "present",
    },
    {
      why: "Row i is entry i again, so the rows of duplicates come last.",
      releases: [SECOND],
      command: "feedback respond",
      at: ".out.results order",
      moved: [TWIN, SECRET],
    },
    { ...WHOLE_ENTRY, at: `.out.results[${LEFT}].status`, now: "done" },
    { ...WHOLE_ENTRY, at: `.out.results[${RESOLVED}].status`, now: "failed" },
    { ...WHOLE_ENTRY, at: `.out.results[${RESOLVED}].resolved`, now: undefined },
    SUMMARY_TABLE,
    {
      why: "One finding that two bots made was counted as two fixes.",
      releases: [FIRST],
      command: "feedback summary",
      at: `.out.items[${TWIN}]`,
      now: "absent",
    },
  ],
  checks: [
    {
      why: "Neighbouring lines of a cancelled job were cut into two excerpts.",
      releases: [FIRST],
      command: "checks log",
      at: [".out[CR_kwDOAAAAA2aovi3h].excerpts[0].text", ".out[CR_kwDOAAAAA2aovi3h].excerpts[1]"],
    },
    {
      why: "An empty log is an empty `log` again.",
      releases: [SECOND],
      command: "checks log --check empty --full",
      at: ".out",
      now: "\n",
    },
  ],
  posting: [
    {
      why: "A linter's `#1` linked to an issue, and its asterisks became emphasis.",
      releases: [FIRST],
      command: "review post --input ../report",
      at: [".wrote[PRRC_kwDOAAAAA2aovhbn].body", ".wrote[PRRC_kwDOAAAAA2aoviv6].body"],
    },
    {
      why: "Where no comment of a file can be read, the first problem says that it may be in another format.",
      releases: [FIRST],
      command: "review post --input -",
      at: ".error.problems[*",
    },
  ],
  audit: [
    {
      why: "The instructions to the judge were reworded. The ids of their tasks are the same.",
      releases: [FIRST],
      command: "audit plan",
      at: ".out.tasks[*].prompt",
    },
    {
      why: "A mention is made harmless in one way everywhere: as code.",
      releases: [FIRST, SECOND],
      command: "audit run 42",
      at: ".wrote[PRRC_kwDOAAAAA2aovo9n].body",
    },
  ],
};
