import { COPILOT, RABBIT } from "../bots";
import { Panel } from "../panel";
import { BUGBOT, CODEX } from "../posts";
import { functionIn } from "../project";
import { MISTAKES, pathOf, depot as project, REMARKS } from "../projects/depot";
import { type Note, noteOnRemoval, type Task } from "../task";
import { notesIn, pushDuringReview } from "./parts";

const { note, onFunction } = notesIn(pathOf);

const NOTES: Note[] = [
  note(
    "parseWeight",
    ["const amount", "return Math.round"],
    "the last two statements of the new `parseWeight`",
    '"1.5kg" comes out as 1000, and that is the example in the comment.',
  ),
  onFunction("palletCode", "What happens once `serial` has ten digits? I'd rather throw than print a longer code."),
  note(
    "reserveStock",
    ["if (qty >= free)", "\n  }"],
    "in `reserveStock`, the `if` down to its closing brace",
    'With 3 free and 3 wanted we say "short by 0". Shouldn\'t this be `>`?',
  ),
  note(
    "transferStock",
    ["if (there < qty)"],
    "the line of `transferStock` that throws `ShortageError`",
    "`there` is the whole warehouse here, so the source bin can go below zero.",
  ),
  note(
    "transferStock",
    ["return [", "\n  ];"],
    "the `return` statement of `transferStock`, to its closing bracket",
    "Nothing ties these two movements together. The auditors will ask for a shared id.",
  ),
  note(
    "allocateLots",
    ["for (const lot", "\n  }"],
    "the whole `for` loop of `allocateLots`, with its closing brace",
    "Try 4 pieces from lots of 3 & 9: the customer gets seven.",
  ),
  onFunction("recallLot", "This both changes the lot and answers a question. Could it be two functions?"),
  note(
    "reorderQuantity",
    ["const position", "if (position"],
    "in `reorderQuantity`, the two lines with `position`",
    "Goods that are on their way should raise the position, not lower it.",
  ),
  noteOnRemoval(project, "The handheld scanners ask for one order at a time. What do they call now?"),
  note(
    "pickList",
    ["const key", "stops.set("],
    "the four statements inside the loop of `pickList`",
    "We lose which tote each piece is for, so the packers have to sort it all again.",
  ),
  {
    path: pathOf("chooseBox"),
    side: "RIGHT",
    code: '{ id: "S"',
    until: '{ id: "L"',
    where: "the three rows of `BOXES`",
    body: "Are these inner or outer sizes? Packing needs the one, and the carrier bills the other.",
  },
  note(
    "chooseBox",
    ["if (grams", "if (volume"],
    "the two `if` lines of `chooseBox`",
    "When no box passes, the packer should be told which of these it was.",
  ),
  note(
    "surchargeFor",
    ["default:", "return 0"],
    "in `surchargeFor`, `default:` and its `return`",
    "A misspelt service is free of charge. Please throw.",
  ),
  onFunction("dispatchDay", "Public holidays are missing, and the van comes at 15:00 local time, not UTC."),
  note(
    "labelFor",
    ["reference:", "weight:"],
    "in `labelFor`, the properties from `reference` to `weight`",
    "The carrier also wants a phone number for anything that isn't `home`.",
  ),
];

const source = (name: string) => `${functionIn(project.after?.[pathOf(name)] ?? "", name)}\n`;

/** The author tidies up: lines go, and functions change places, so that some notes move up and some down. */
const FOLLOW_UP = [
  ["wasteOf", `\n${source("wasteOf")}`, ""],
  ["wasteOf", 'import { sumOf } from "../goods/measures.js";\n', ""],
  ["surchargeFor", `${source("surchargeFor")}\n`, ""],
  ["surchargeFor", "export function labelFor(", `${source("surchargeFor")}\nexport function labelFor(`],
  ["binsOf", `${source("binsOf")}\n`, ""],
  ["binsOf", "export function receiveStock(", `${source("binsOf")}\nexport function receiveStock(`],
];

export const DEPOT_REVIEW: Task = {
  name: "depot-6",
  project,
  flawed: Object.values(MISTAKES),
  notes: NOTES,
  async arrange(scene) {
    const panel = new Panel(scene);
    panel.review(CODEX, [MISTAKES.availableOf]);
    panel.review(COPILOT, [REMARKS.waveProgress, MISTAKES.zoneOf]);
    await panel.revise();
    panel.review(BUGBOT, [MISTAKES.buildWaves]);
    panel.review(RABBIT, [MISTAKES.checkDigit]);
    pushDuringReview(scene, pathOf, FOLLOW_UP, "Drop an unused function, and reorder others");
  },
};
