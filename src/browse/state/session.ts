import { messageOf, PrrError } from "../../base/errors";
import type { Reporter, WarningCode } from "../../base/system";
import type { Target } from "../../pull/lookup/target";
import type { PullReference } from "../../pull/names/reference";
import type { Destination, UnsentTexts } from "../data/unsent-texts";
import type { OpenPull, Tab } from "./open-pull";
import { type Measure, ScrollList } from "./scroll-list";
import type { Unit } from "./units";

/** One key press, or one paste. `name` is such as `j`, `G`, `enter` or `ctrl+s`. */
export interface Key {
  name: string;
  data: string;
}

/** A place to type in, which has its own cursor and editing keys. */
export interface TextField {
  text: string;
  type(key: Key): void;
  draw(width: number): string[];
}

/** What a session needs from outside itself. */
export interface Host {
  readonly measure: Measure;
  readonly unsent: UnsentTexts;
  /** The trust list of the flag or the user's config. */
  readonly trusted?: string[];
  targetOf(reference: PullReference): Target;
  now(): number;
  /** With a `label`, it is one line that follows that. */
  newField(text: string, label?: string): TextField;
  /** Something has changed other than by a key. */
  redraw(): void;
  editFile(path: string, line?: number): Promise<void>;
  openUrl(url: string): Promise<void>;
  suspend(): void;
  finish(error?: unknown): void;
}

export interface Page {
  name: Tab | "inbox" | "help" | "checks" | "preview" | "choices" | "blank";
  list: ScrollList;
  title?: string;
}

/** Something to write, and what to do with it. */
export interface Composition extends Destination {
  /** Who will see it, and when. */
  audience: string;
  initial?: string;
  mayBeEmpty?: boolean;
  /** The first is the usual one. Each gives what to say once it is done. */
  ways: { key: string; label: string; send(text: string): Promise<string> }[];
}

export interface Option {
  key: string;
  label: string;
  choose(): void;
}

export type Prompt =
  | {
      kind: "compose";
      composition: Composition;
      field: TextField;
      failure?: { error: PrrError; key: string };
      /** Undoes any scrolling of the page behind the box. */
      scrollBack(): void;
    }
  | { kind: "question"; field: TextField; submit(text: string): void }
  /** It narrows the page of choices. */
  | { kind: "filter"; field: TextField; refresh(): void }
  | { kind: "choice"; question: string; options: Option[] };

export interface Notice {
  tone: "done" | "info" | "warning";
  text: string;
  at: number;
}

export interface Failure {
  error: PrrError;
  isWrite: boolean;
  retry(): void;
}

/** A warning may come between two quick keys, and must outlast the second. */
const WARNING_MS = 2000;

/** All that is on screen, and the work under way. It neither draws nor reads keys. */
export class Session implements Reporter {
  pull?: OpenPull;
  /** Pages that lie over the pull request's, the topmost last. */
  above: Page[] = [];
  prompt?: Prompt;
  notices: Notice[] = [];
  /** They stay until they are tried again or dismissed. */
  failures: Failure[] = [];
  search = "";
  /** The digits typed last, and the page that was showing before them. */
  count?: { digits: string; at: number; isSure: boolean; tab?: Tab; above: Page[] };
  inboxIsEverywhere = false;
  /** The work that keys have to wait for, and the keys that do. */
  holding?: { label: string; isWrite: boolean; letsMove?: boolean };
  waitingKeys: Key[] = [];
  /** The labels of the writes that are under way while keys go on working. */
  readonly writing: string[] = [];
  /** Runs whenever a piece of work has ended. */
  afterWork: () => void = () => {};
  private lastWrite: Promise<void> = Promise.resolve();

  constructor(readonly host: Host) {}

  get page(): Page {
    const { pull } = this;
    const own = pull && { name: pull.tab, list: pull.lists[pull.tab] };
    return this.above.at(-1) ?? own ?? { name: "blank", list: new ScrollList(this.host.measure) };
  }

  /** The pull request, when one of its own pages is showing. */
  get shownPull(): OpenPull | undefined {
    return this.above.length === 0 ? this.pull : undefined;
  }

  /** The page on top was opened for a look, and closing it leads back. */
  get isAside(): boolean {
    return this.above.length > 0 && this.page.name !== "inbox";
  }

  ask(label: string, submit: (text: string) => void): void {
    this.prompt = { kind: "question", field: this.host.newField("", label), submit };
  }

  /** Lays a page on top, in place of an earlier one of its name. */
  open(name: Page["name"], title: string, units: readonly Unit[]): void {
    const list = new ScrollList(this.host.measure, units);
    this.above = [...this.above.filter((page) => page.name !== name), { name, title, list }];
  }

  say(tone: Notice["tone"], text: string): void {
    const others = this.notices.filter((notice) => notice.tone === "warning" && notice.text !== text);
    this.notices = [...others, { tone, text, at: this.host.now() }];
  }

  clearNotices(): void {
    this.notices = this.notices.filter(({ tone, at }) => tone === "warning" && this.host.now() - at < WARNING_MS);
  }

  warn(_: WarningCode, message: string): void {
    this.say("warning", message);
    this.host.redraw();
  }

  /** The label of the work says enough. */
  progress(): void {}

  /** Runs work whose outcome decides what the next key means. Keys typed meanwhile follow it, unless it fails. */
  hold(label: string, work: () => Promise<void>, isWrite = false, onFailure?: (error: PrrError) => void): void {
    this.holding = { label, isWrite };
    const failed = (thrown: unknown): void => {
      const error = asPrrError(thrown);
      this.waitingKeys = [];
      if (onFailure) onFailure(error);
      else this.failures.push({ error, isWrite, retry: () => this.hold(label, work, isWrite) });
    };
    const ended = (): void => {
      this.holding = undefined;
    };
    this.follow(this.lastWrite.then(work).catch(failed).then(ended));
  }

  /** Sends a write after the earlier ones, while keys go on working. `work` gives what to say once it is done. */
  write(label: string, work: () => Promise<string>): void {
    this.writing.push(label);
    this.lastWrite = this.lastWrite.then(async () => {
      try {
        this.say("done", await work());
      } catch (thrown) {
        this.failures.push({ error: asPrrError(thrown), isWrite: true, retry: () => this.write(label, work) });
      }
      this.writing.shift();
    });
    this.follow(this.lastWrite);
  }

  /** Shows the outcome of work once it has ended. */
  follow(work: Promise<void>): void {
    work
      .then(() => {
        this.afterWork();
        this.host.redraw();
      })
      .catch((error) => this.host.finish(error));
  }
}

function asPrrError(thrown: unknown): PrrError {
  return thrown instanceof PrrError ? thrown : new PrrError("internal", messageOf(thrown));
}
