import { PrrError } from "../../base/errors";
import { kindOfRef } from "../../base/ref";
import { dryRunFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { nodeIdOf } from "../../comments/lookup";
import type { GitHub } from "../../github/client";

const PULL_REQUEST = /^#?\d{1,7}$|\/[\w.-]+#\d+$|\/pull\/\d+[^#]*$/;

/** What `comments react`, `edit` and `delete` share. */
export abstract class NamedCommentCommand<Output> extends GitHubCommand<Output> {
  words = flag.arguments("ID", "A ref, id, number, URL or path:line. The pull request may come first");
  commentId = flag.string("--comment-id", "ID", "The same as the argument");
  override dryRun = dryRunFlag();

  protected async named(): Promise<{ github: GitHub; id: string }> {
    const words = [...this.words, ...(this.commentId === undefined ? [] : [this.commentId])];
    const given = words.pop();
    if (!given) throw new PrrError("usage", "No comment was named.", "Give its ref, id, number or URL.");
    // Anything else before the id may be a second id, which must not be dropped silently.
    if (PULL_REQUEST.test(words[0] ?? "") && (this.pr ?? words[0]) === words[0]) this.pr = words.shift();
    if (words.length > 0)
      throw new PrrError(
        "usage",
        `"${words[0]}" is one argument too many.`,
        "Name one comment. A branch goes in --pr.",
      );
    const target = this.target(given);
    const isFinding = kindOfRef(given) === "buriedFinding";
    const id = isFinding
      ? await (await import("../../feedback/view")).findingId(target, given)
      : await nodeIdOf(target, given);
    return { github: await target.github(), id };
  }
}
