import { clip } from "../../base/text";
import { cleanLine, clipMiddle, hasTimestamp } from "./clean";
import { LineStore } from "./store";

/** Lines are clipped before any pattern sees them, which bounds what one line can cost. */
const LINE_LIMIT = 500;
const HEADING_LIMIT = 60;
const HEADER_LINES = 5000;
const SCRIPT_LINES = 12;
const GROUP = "##[group]";
const RUN = "##[group]Run ";
const ERROR_MARK = "##[error]";
const EXIT = /^##\[error\](?:Process completed with exit code|The process '[^']*' failed with exit code)/;
const CLEAN_UP = /^(?:Post job cleanup\.|Cleaning up orphan processes)$/;
const SETTINGS = /^(?:shell: |with:$|env:$)/;
const RUNNER_NOISE = /^##\[(?:endgroup|debug|warning|notice|start-action|end-action)[\] ]/;
const CHECKOUT = /^Working directory is '(.+)'$/;

export interface JobStep {
  heading?: string;
  /** The first lines of its script, as the runner echoed them. */
  script?: LogLine[];
  cleanUp?: boolean;
  /** `exited`: it gave a failing exit status. `complained`: it only printed an `##[error]`. */
  failure?: "exited" | "complained";
}

export interface LogLine {
  /** From 1. */
  number: number;
  text: string;
  step: JobStep;
  /** `error` had the `##[error]` mark, and `more` is a further line of such a message. */
  kind?: "exit" | "error" | "more";
}

export interface StepOutput extends JobStep {
  lines: LogLine[];
}

export interface Log {
  steps: StepOutput[];
  totalLines: number;
}

/** Divides a log into steps, leaving out the header in which the runner echoes each step's script and environment. */
export class StepReader {
  private readonly store = new LineStore();
  private step: JobStep = {};
  private count = 0;
  /** Where the repository was checked out, with the separator that follows it. */
  private checkout?: string;
  private inMessage = false;
  /** The lines since a `Run …` group opened. Only its end tells whether it is a header. */
  private group?: { number: number; text: string; stamped: boolean }[];

  read(raw: string): void {
    const number = ++this.count;
    const text = clipMiddle(this.withoutCheckout(cleanLine(raw)), LINE_LIMIT);
    if (this.group && (text.startsWith(GROUP) || this.group.length > HEADER_LINES)) this.keepGroupAsOutput();
    if (text.startsWith(RUN)) this.group = [];
    if (!this.group) this.record(number, text, hasTimestamp(raw));
    else if (text === "##[endgroup]") this.closeGroup();
    else this.group.push({ number, text, stamped: hasTimestamp(raw) });
  }

  end(): Log {
    this.keepGroupAsOutput();
    const steps = [...Map.groupBy(this.store.lines, (line) => line.step)].map(([step, lines]) => ({ ...step, lines }));
    return { steps, totalLines: this.count };
  }

  /** Makes paths relative, on any runner. The first checkout is taken to be the repository's own. */
  private withoutCheckout(text: string): string {
    if (this.checkout)
      return text.includes(this.checkout)
        ? text.replaceAll(`file://${this.checkout}`, "").replaceAll(this.checkout, "")
        : text;
    const directory = CHECKOUT.exec(text)?.[1];
    if (directory) this.checkout = directory + (directory.includes("\\") ? "\\" : "/");
    return text;
  }

  /** A script's own `::group::Run …` has no settings under it, and holds real output. */
  private closeGroup(): void {
    const [first, ...body] = this.group ?? [];
    const title = first?.text.slice(GROUP.length) ?? "";
    const settings = body.findIndex(({ text }) => SETTINGS.test(text));
    if (body.length > 0 && settings < 0 && `Run ${body[0]?.text}` !== title) {
      this.keepGroupAsOutput();
      return;
    }
    const step: JobStep = { heading: clip(title, HEADING_LIMIT) };
    const script = body.slice(0, Math.min(Math.max(settings, 0), SCRIPT_LINES));
    step.script = script.map(({ number, text }) => ({ number, text, step }));
    this.group = undefined;
    this.begin(step);
  }

  private keepGroupAsOutput(): void {
    for (const { number, text, stamped } of this.group ?? []) this.record(number, text, stamped);
    this.group = undefined;
  }

  private begin(step: JobStep): void {
    this.step = step;
    this.inMessage = false;
  }

  private record(number: number, text: string, stamped: boolean): void {
    const { step } = this;
    // The runner stamps only the first line of a message.
    this.inMessage &&= !stamped;
    if (text.startsWith(ERROR_MARK)) {
      const isExit = EXIT.test(text);
      step.failure = isExit ? "exited" : (step.failure ?? "complained");
      this.store.add({ number, text: text.slice(ERROR_MARK.length), step, kind: isExit ? "exit" : "error" });
      this.inMessage = stamped && !isExit;
    } else if (CLEAN_UP.test(text)) {
      this.begin({ cleanUp: true });
    } else if (!RUNNER_NOISE.test(text)) {
      this.store.add({ number, text, step, kind: this.inMessage ? "more" : undefined });
    }
  }
}
