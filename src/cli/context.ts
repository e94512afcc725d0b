import { messageOf } from "../base/errors";
import type { System } from "../base/system";
import { isOutOfReach, NoHome } from "../config/directories";
import { GhConfig } from "../config/gh";
import type { Conduct } from "../config/settings";
import { conductOf, readUserConfig, type UserConfig } from "../config/settings";
import { Git } from "../git/git";
import { Inputs } from "../input/source";
import { ownName } from "../output/own-name";
import { Remarks } from "../output/remarks";
import { type Screen, screenOf } from "../output/screen";
import type { Nouns } from "./definition";
import type { TypedText } from "./unsent";

/** What one run of a command works with. No member does any I/O until it is used, so help needs no token. */
export class Context {
  /** How the user starts this program, such as `gh prr`. */
  readonly name: string;
  readonly screen: Screen;
  readonly remarks: Remarks;
  readonly inputs: Inputs;
  readonly git: Git;
  readonly ghConfig: GhConfig;
  /** What was typed in the editor, until it is sent. */
  typedText?: TypedText;
  private user?: UserConfig;

  constructor(
    readonly system: System,
    readonly nouns: Nouns,
  ) {
    this.name = ownName(system);
    this.screen = screenOf(system, "stdout");
    this.remarks = new Remarks(system);
    this.inputs = new Inputs(system);
    this.git = new Git(system, this.remarks);
    this.ghConfig = new GhConfig(system);
  }

  get userConfig(): UserConfig {
    try {
      this.user ??= readUserConfig(this.system);
    } catch (error) {
      if (this.system.env.GH_PRR_CONFIG || !isOutOfReach(error)) throw error;
      if (!(error instanceof NoHome))
        this.remarks.warn("config_unreadable", `If you have settings, they do not apply. ${messageOf(error)}`);
      this.user = {};
    }
    return this.user;
  }

  conduct = (): Conduct => conductOf(this.system, this.userConfig);

  /** Whether there is a person to ask. */
  get interactive(): boolean {
    const { system } = this;
    const allowed = !system.env.GH_PROMPT_DISABLED && this.ghConfig.get("prompt") !== "disabled";
    return allowed && system.isTerminal("stdin") && system.isTerminal("stdout");
  }
}
