import { type Result, webFlag } from "../../cli/command";
import { alsoBare, flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { type Preview, previewDraft } from "../../posting/draft/preview";
import { threadIds } from "../../pull/names/ids";
import { refsOf } from "../../pull/names/refs";
import { previewView } from "../../views/posting";

export default class ReviewPreview extends PullCommand<Preview> {
  static override usage = this.Usage({
    description: "Show the comments in your draft review, with their code",
    examples: [["Check the draft before submitting it", "$0 review preview 42"]],
  });

  ids = alsoBare(flag.list("--thread-id", "ID", "Only the comments in this thread"), "optional");
  override web = webFlag("the changed files, where the draft shows,");

  protected async run(): Promise<Result<Preview>> {
    const given = (await this.orBareId(this.ids, "thread")) ?? [];
    const target = this.target(...given);
    const preview = await previewDraft(await target.pull(), await threadIds(target, given));
    const refs = refsOf(await target.github()).add(preview.comments.map(({ id }) => id));
    return { data: preview, view: () => previewView(preview, refs) };
  }

  protected override async webPages(): Promise<string[]> {
    return this.threadPages(await this.orBareId(this.ids, "thread"));
  }
}
