import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { choicesOf, commaSeparated } from "../../cli/values";
import { ITEM_TYPES } from "../../feedback/entry";
import { SEVERITIES } from "../../feedback/finding";
import { mentionOf } from "../../feedback/paths";
import { entryFilter, type FiltersFor } from "../../feedback/select";
import { TRIAGE } from "../../feedback/triage";
import type { Pull } from "../../pull/pull";

/** The flags that `feedback list`, `plan` and `verify` share. */
export abstract class FilteredFeedbackCommand<Output> extends PullCommand<Output> {
  authors = flag.list("--author", "LOGIN", "Only what this login raised");
  bots = flag.switch("--bots", "Only what bots raised");
  humans = flag.switch("--humans", "Only what people raised");
  severity = flag.choice("--severity", "LEVEL", SEVERITIES, "Only this severity or higher, unrated counting as medium");
  triage = flag.list("--triage", "TRIAGE", "Only these triage verdicts", TRIAGE);
  types = flag.list("--type", "TYPE", "Only these types", ITEM_TYPES);
  globs = flag.list("--path", "GLOB", "Only findings on matching files");
  onlyNew = flag.switch("--new", "Only findings made on the head commit");
  awaiting = flag.choice("--awaiting", "WHO", ["me", "others"], "Only where it is this side's turn to answer");

  /** Starts to read what `--path` needs, so that it comes in the same round trip as the feedback. */
  protected async pullAndFilters({
    all = false,
    isGate = false,
  } = {}): Promise<{ pull: Pull; filtersFor: FiltersFor }> {
    const { bots, humans, severity, onlyNew, awaiting } = this;
    const types = choicesOf("--type", this.types, ITEM_TYPES);
    const triage = choicesOf("--triage", this.triage, TRIAGE);
    const authors = commaSeparated(this.authors);
    const { pointer } = this.reference();
    const filters = { all, triage, authors, bots, humans, severity, types, onlyNew, awaiting, pointer };
    const [pull, paths] = await Promise.all([this.target().pull(), this.pathFilter(this.globs, isGate)]);
    paths?.prepare(pull);
    const filtersFor: FiltersFor = async (feedback) => {
      if (!paths) return filters;
      const entries = feedback.entries.filter(entryFilter(feedback, filters));
      return { ...filters, onPaths: new Set(await paths.keep(pull, entries, mentionOf)) };
    };
    return { pull, filtersFor };
  }
}
