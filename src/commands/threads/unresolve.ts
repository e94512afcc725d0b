import { unresolveThreads } from "../../threads/resolve";
import { ResolutionCommand } from "../shared/resolution-command";

export default class ThreadsUnresolve extends ResolutionCommand {
  static override usage = this.Usage({
    description: "Reopen resolved threads",
    examples: [["Reopen a thread", "$0 threads unresolve kvmtr"]],
  });

  protected readonly action = "unresolve";
  protected change = unresolveThreads;
}
