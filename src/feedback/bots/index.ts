import type { Bot } from "../reading/bot";
import { coderabbit } from "./coderabbit";
import { codex } from "./codex";
import { copilot } from "./copilot";
import { cubic } from "./cubic";
import { cursor } from "./cursor";
import { devin } from "./devin";
import { drahtbot } from "./drahtbot";
import { gemini } from "./gemini";
import { greptile } from "./greptile";
import { qodo } from "./qodo";
import { sourcery } from "./sourcery";

export const BOTS: readonly Bot[] = [
  coderabbit,
  codex,
  copilot,
  cubic,
  cursor,
  devin,
  drahtbot,
  gemini,
  greptile,
  qodo,
  sourcery,
];
