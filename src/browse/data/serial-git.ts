import { Git } from "../../git/git";

/** Starting a process blocks for some milliseconds, and a key would have to wait for a whole burst of them. */
export class SerialGit extends Git {
  private last: Promise<unknown> = Promise.resolve();

  override attempt(args: string[]): Promise<string | undefined> {
    const turn = this.last.then(() => super.attempt(args));
    this.last = turn.catch(() => undefined);
    return turn;
  }
}
