import { perObject } from "../../base/memo";
import { nextTurn } from "../../base/steps";
import type { Snippet, Token } from "../../output/terminal/code-line";

const keyOf = perObject(({ language, lines }: Snippet) => `${language}\n${lines.join("\n")}`);

/** Works out syntax colours between keys, so that no frame waits for them. */
export class LaterSyntax {
  /** How often colours were asked for and not there. What was drawn meanwhile has to be drawn again. */
  misses = 0;
  private readonly known = new Map<string, Token[][]>();
  private readonly waiting = new Map<string, Snippet>();
  private isWorking = false;

  constructor(private readonly redraw: () => void) {}

  /** How many snippets have been coloured. */
  get done(): number {
    return this.known.size;
  }

  tokensOf(snippet: Snippet): Token[][] | undefined {
    const tokens = this.known.get(keyOf(snippet));
    if (tokens) return tokens;
    this.misses++;
    this.waiting.set(keyOf(snippet), snippet);
    if (!this.isWorking) void this.work();
    return undefined;
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    await nextTurn();
    const { tokensOf } = await import("../../output/terminal/syntax");
    for (const [key, snippet] of this.waiting) {
      await nextTurn();
      try {
        this.known.set(key, tokensOf(snippet));
      } catch {
        // The code can be read without colours.
        this.known.set(key, []);
      }
      this.waiting.delete(key);
    }
    this.isWorking = false;
    this.redraw();
  }
}
