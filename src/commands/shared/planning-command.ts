import type { Change } from "../../audit/change/change";
import { localChange, revisionIn } from "../../audit/change/local";
import { patchChange } from "../../audit/change/patch";
import { pullChange } from "../../audit/change/pull";
import { costOf } from "../../audit/plan/cost";
import { type Plan, planAudit } from "../../audit/plan/plan";
import { needsAgent } from "../../audit/plan/task";
import { loadRules } from "../../audit/rules/load";
import { unique } from "../../base/lists";
import type { Context } from "../../cli/context";
import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { atMostOne } from "../../cli/values";
import { groupingAdvice } from "../../views/audit";
import { ruleChoice, ruleFlag } from "./rule-flags";

const MANY_TASKS = 40;

/** The flags that say which change to audit, and by which rules. */
export abstract class PlanningCommand<Output> extends PullCommand<Output> {
  base = flag.string(
    "--base",
    "REV",
    "Audit the commits since the merge base with REV, the range A..B, or one commit as A^!",
  );
  staged = flag.switch("--staged", "Audit the staged changes");
  worktree = flag.switch("--worktree", "Audit all uncommitted changes, untracked files too");
  diff = flag.string("--diff", "FILE", "Audit a patch file, or - for standard input");
  directory = ruleFlag.directory();
  builtin = ruleFlag.builtin();
  only = ruleFlag.only();
  group = flag.switch("--group", "One task for each bundle of related files, with all its rules");
  noGroup = flag.switch("--no-group", "One task for each rule, although your config says `group: true`");

  /** The flag that asks for a change on this machine, if any does. */
  protected get localFlag(): string | undefined {
    const given = { "--diff": this.diff, "--base": this.base, "--staged": this.staged, "--worktree": this.worktree };
    return Object.entries(given).find(([, value]) => value !== undefined && value !== false)?.[0];
  }

  protected async plan(context: Context): Promise<Plan> {
    const { system, remarks, git } = context;
    await this.takeCommitAsBase(context);
    this.checkFlags();
    const { localFlag, staged, worktree } = this;
    atMostOne({ "A pull request": this.selector ?? this.pr, [localFlag ?? ""]: localFlag });
    atMostOne({ "--diff": this.diff, "--base": this.base });
    atMostOne({ "--diff": this.diff, "--staged": staged, "--worktree": worktree });
    atMostOne({ "--group": this.group, "--no-group": this.noGroup });
    const grouped = this.group || (!this.noGroup && context.userConfig.group);
    const rules = await loadRules(git, remarks, ruleChoice(this));
    const change = await this.change(context);
    if (change.files.length === 0) remarks.warn("notice", `Nothing to review: the diff is empty (${change.label}).`);
    for (const [path, why] of change.unreadable ?? []) remarks.warn("notice", `Skipped ${path}: ${why}.`);
    const plan = await planAudit(system, remarks, change, rules, { grouped });
    if (plan.skipped.length > 0 && plan.reviewed === 0) {
      const reasons = unique(plan.skipped.map((file) => file.reason)).join(", ");
      remarks.warn("notice", `Every changed file is skipped (${reasons}), so none of their content is reviewed.`);
    }
    return plan;
  }

  /** As `plan`, for a command after which the tasks are paid for. */
  protected async planToJudge(context: Context): Promise<Plan> {
    const plan = await this.plan(context);
    if (!plan.grouped && plan.tasks.filter(needsAgent).length > MANY_TASKS) {
      const { tasks, change } = plan;
      context.remarks.warn("notice", groupingAdvice(costOf(tasks, change), costOf(plan.otherWay().tasks, change)));
    }
    return plan;
  }

  protected override async takeAsBranch(word: string): Promise<boolean> {
    return this.localFlag === undefined && super.takeAsBranch(word);
  }

  /** For a subclass to refuse flags that do not go together, before any work is done. */
  protected checkFlags(): void {}

  /** `audit run HEAD~3` means `audit run --base HEAD~3`. */
  private async takeCommitAsBase({ git }: Context): Promise<void> {
    const word = this.selector ?? this.pr;
    if (word === undefined || this.base !== undefined || (this.selector && this.pr)) return;
    this.base = await revisionIn(git, word);
    if (this.base !== undefined) [this.selector, this.pr] = [undefined, undefined];
  }

  private async change({ git, inputs }: Context): Promise<Change> {
    if (this.diff !== undefined) return patchChange(await inputs.read(this.diff), git);
    return this.localFlag ? localChange(git, this) : pullChange(await this.target().pull(), git);
  }
}
