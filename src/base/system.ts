export type Env = Readonly<Record<string, string | undefined>>;

/** The argument with which the program starts itself to run regexes where they can be killed. */
export const REGEX_MODE = "--internal-match-regexes";

/** Everything the program knows of its process. `main.ts` supplies the real one; tests supply their own. */
export interface System {
  readonly env: Env;
  readonly cwd: string;
  readonly platform: NodeJS.Platform;
  /** Undefined on Windows. */
  readonly uid?: number;
  /** The command that starts this program again. */
  readonly self: readonly string[];
  /** The path or the name that the user ran. */
  readonly runAs?: string;
  /** Aborted by Ctrl-C or SIGTERM. */
  readonly signal: AbortSignal;
  isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean;
  columns(): number | undefined;
  writeOut(text: string): void;
  writeErr(text: string): void;
  stdin(): ReadableStream<Uint8Array>;
  /** One line typed at the terminal; undefined at end of input. */
  readLine(): Promise<string | undefined>;
  /** Gives Ctrl-C back its default effect, before work that cannot watch `signal`. */
  releaseSignals(): void;
  /** Runs `work` with Ctrl-C left to a child that owns the terminal, such as an editor or a pager. */
  lendTerminal<T>(work: () => Promise<T>): Promise<T>;
  /** Stops the job, as Ctrl-Z does outside raw mode, and returns once it is continued. */
  suspend(): void;
  /** Calls back once gh, the parent, has ended. The shell then has the terminal, and this process must leave it alone. */
  onTerminalLost?(callback: () => void): void;
  now(): number;
  /** Rejects with a `cancelled` error on Ctrl-C. */
  sleep(milliseconds: number): Promise<void>;
}

/** How feature code speaks to the user without printing. */
export interface Reporter {
  warn(code: WarningCode, message: string): void;
  /** Shown on a terminal only. */
  progress(label: string, done: number, total: number): void;
}

export type WarningCode =
  | "reply_pending"
  | "already_posted"
  | "untrusted_omitted"
  | "config_unreadable"
  | "checks_unreadable"
  | "incomplete"
  | "unsupported"
  | "waiting"
  | "notice";
