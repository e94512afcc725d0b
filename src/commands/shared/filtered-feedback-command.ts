import { flag } from "../../cli/flags";
import { PullCommand } from "../../cli/pull-command";
import { choicesOf, commaSeparated } from "../../cli/values";
import { ITEM_TYPES } from "../../feedback/entry";
import { SEVERITIES } from "../../feedback/finding";
import type { FeedbackFilters } from "../../feedback/select";
import { TRIAGE } from "../../feedback/triage";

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

  protected get filters(): FeedbackFilters {
    const { bots, humans, severity, onlyNew, awaiting } = this;
    const types = choicesOf("--type", this.types, ITEM_TYPES);
    const triage = choicesOf("--triage", this.triage, TRIAGE);
    return {
      triage,
      authors: commaSeparated(this.authors),
      bots,
      humans,
      severity,
      types,
      paths: this.globs,
      onlyNew,
      awaiting,
      pointer: this.reference().pointer,
    };
  }
}
