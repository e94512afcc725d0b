import type { Bot } from "./shared/bot";

/** An agent that takes its orders as slash commands. Its reviews are left to the general reader. */
export const opencode: Bot = {
  logins: ["opencode-agent"],
  freeForm: true,
  command: String.raw`[@/](?:oc|opencode)\b`,
};
