import { PrrError } from "../../base/errors";
import { kindOfRef } from "../../base/ref";
import { dryRunFlag } from "../../cli/command";
import { flag } from "../../cli/flags";
import { GitHubCommand } from "../../cli/pull-command";
import { resolveName } from "../../pull/names/ids";
import type { ChosenPost } from "./changing-posts";

/** What `comments react`, `edit` and `delete` share. */
export abstract class NamedCommentCommand<Output> extends GitHubCommand<Output> {
  words = flag.arguments("ID", "A ref, id, number, URL or path:line. The pull request may come first");
  commentId = flag.string("--comment-id", "ID", "The same as the argument");
  override dryRun = dryRunFlag();

  protected async chosen(): Promise<ChosenPost> {
    const words = [...this.words, ...(this.commentId === undefined ? [] : [this.commentId])];
    const [given, ...more] = await this.idsAmong(words, { lastIsId: true });
    if (!given) throw new PrrError("usage", "No comment was named.", "Give its ref, id, number or URL.");
    if (more.length > 0) throw new PrrError("usage", `"${given}" is one argument too many.`, "Name one comment.");
    const target = this.target(given);
    const named =
      kindOfRef(given) === "buriedFinding"
        ? { id: await (await import("../../feedback/view")).findingId(target, given) }
        : await resolveName(target, given, "comment");
    return { github: await target.github(), named, reach: { kind: "comment", others: false } };
  }
}
