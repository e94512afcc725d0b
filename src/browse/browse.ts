import type { Terminal } from "@earendil-works/pi-tui";
import { cancelled, type PrrError } from "../base/errors";
import { openInBrowser } from "../cli/browser";
import type { Context } from "../cli/context";
import { EditorInterrupted, edit } from "../cli/editor";
import { OWN_CONDUCT } from "../config/settings";
import { paint } from "../output/screen";
import { Target } from "../pull/lookup/target";
import type { PullReference } from "../pull/names/reference";
import { readAhead } from "./actions/read-ahead";
import { start } from "./actions/reading";
import { SerialGit } from "./data/serial-git";
import { type UnsentText, UnsentTexts } from "./data/unsent-texts";
import { Frame } from "./draw/frame";
import { catchUp, press } from "./keys";
import { click, turnWheel } from "./mouse";
import { type Host, Session, type TextField } from "./state/session";
import { TextBox, TextLine } from "./terminal/fields";
import { FullScreen } from "./terminal/full-screen";

/** Reading ahead waits for the screen to rest, so that skimming past a file asks for nothing. */
const REST_MS = 40;

export interface BrowseOptions {
  reference: PullReference;
  repo?: string;
  trusted?: string[];
  /** Start on the inbox even if there is a pull request. */
  inbox?: boolean;
}

/** What the user should still know once the screen is gone. */
export interface Leftovers {
  unsent: Pick<UnsentText, "title" | "text" | "path">[];
  /** Comments in the draft of the pull request that was open. */
  draft?: { label: string; comments: number };
  /** A write was under way, and may or may not have reached GitHub. */
  interrupted: boolean;
  /** The last write that failed and was not dismissed. */
  failure?: PrrError;
  /** What ended the session, unless the user simply left. */
  thrown?: unknown;
}

/** Runs the reviewer until it is left. It never throws, since there may be text to tell of. Tests pass a `terminal`. */
export async function browse(context: Context, options: BrowseOptions, terminal?: Terminal): Promise<Leftovers> {
  const host = new TerminalHost(context, options, terminal);
  const thrown = await host.run();
  const { pull, holding, writing, failures } = host.session;
  return {
    unsent: host.unsent.all.map(({ title, text, path }) => ({ title, text, path })),
    draft: pull?.draftCount ? { label: pull.pull.label, comments: pull.draftCount } : undefined,
    interrupted: thrown !== undefined && (holding?.isWrite === true || writing.length > 0),
    failure: failures.findLast(({ isWrite }) => isWrite)?.error,
    thrown,
  };
}

/** Joins a session to the terminal, the drawing and the rest of the program. */
class TerminalHost implements Host {
  readonly session = new Session(this);
  readonly measure: Frame;
  readonly unsent: UnsentTexts;
  readonly trusted?: string[];
  private readonly screen: FullScreen;
  private readonly ended = Promise.withResolvers<unknown>();
  /** GH_DEBUG's lines wait for the end, since they would be written over the screen. */
  private readonly debugLines: string[] = [];
  private isFinished = false;
  private resting?: Timer;
  private lentTo: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: Context,
    private readonly options: BrowseOptions,
    terminal: Terminal | undefined,
  ) {
    this.screen = new FullScreen(terminal, {
      draw: () => this.draw(),
      press: (key) => this.isFinished || this.guarded(() => press(this.session, key)),
      click: (column, row) =>
        this.guarded(() => {
          const spot = this.measure.spotAt(column, row);
          if (spot) click(this.session, spot);
        }),
      wheel: (column, lines) =>
        this.guarded(() =>
          this.measure.isOverSidebar(column) ? this.measure.sidebar.scroll(lines) : turnWheel(this.session, lines),
        ),
      suspend: () => this.suspend(),
    });
    this.measure = new Frame(() => this.session, context.screen, this.screen.terminal);
    this.unsent = new UnsentTexts(context.system);
    this.trusted = options.trusted;
    this.session.afterWork = () => catchUp(this.session);
  }

  /** Gives what ended the session, if anything but the user's leaving did. */
  async run(): Promise<unknown> {
    const { system } = this.context;
    const interrupt = (): void => this.finish(cancelled());
    system.signal.addEventListener("abort", interrupt);
    system.onTerminalLost?.(interrupt);
    this.guarded(() => {
      start(this.session, this.options.reference, this.options.inbox === true);
      this.screen.show();
      // With 16 colours there are no tints to choose, and such a terminal may print the question.
      const { color, colorDepth } = this.context.screen;
      if (color && colorDepth !== 4)
        this.screen.askForBackground((background) => {
          this.measure.setBackground(background);
          this.redraw();
        });
    });
    const thrown = await this.ended.promise;
    system.signal.removeEventListener("abort", interrupt);
    this.screen.close();
    clearTimeout(this.resting);
    // An editor may still have the terminal, and text to save.
    await this.lentTo;
    for (const text of this.debugLines) system.writeErr(text);
    return thrown;
  }

  targetOf(reference: PullReference): Target {
    const { ghConfig } = this.context;
    const system = { ...this.context.system, writeErr: (text: string) => void this.debugLines.push(text) };
    const repository = reference.repository ?? this.options.reference.repository;
    const around = {
      system,
      reporter: this.session,
      git: new SerialGit(system),
      ghConfig,
      trusted: () => this.trusted,
      conduct: () => OWN_CONDUCT,
    };
    return new Target(around, { ...reference, repository }, this.options.repo);
  }

  now(): number {
    return this.context.system.now();
  }

  newField(text: string, label?: string): TextField {
    return label
      ? new TextLine(label)
      : new TextBox(this.screen.tui, text, (rule) => paint(this.context.screen, "accent", rule));
  }

  redraw(): void {
    this.screen.redraw();
  }

  editFile(path: string, line?: number): Promise<void> {
    return this.lend(() =>
      edit(this.context, path, line).catch((error) => {
        if (!(error instanceof EditorInterrupted)) throw error;
        // That Ctrl-C has ended gh too, and the shell has taken the terminal back.
        this.screen.close();
        this.finish(cancelled());
      }),
    );
  }

  openUrl(url: string): Promise<void> {
    return this.lend(() => openInBrowser(this.context, url));
  }

  suspend(): void {
    this.screen.hide();
    this.context.system.suspend();
    this.screen.show();
  }

  finish(error?: unknown): void {
    // Keys that were typed after the one that left must not start anything.
    this.session.waitingKeys = [];
    this.isFinished = true;
    this.ended.resolve(error);
  }

  private draw(): string[] {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.guarded(() => readAhead(this.session)), REST_MS);
    return this.guarded(() => this.measure.draw()) ?? [];
  }

  private lend(work: () => Promise<void>): Promise<void> {
    const lent = this.screen.lend(work);
    this.lentTo = lent.catch(() => {});
    return lent;
  }

  /** A fault in a key or in drawing ends the session in order, with the terminal restored. */
  private guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.finish(error);
      return undefined;
    }
  }
}
