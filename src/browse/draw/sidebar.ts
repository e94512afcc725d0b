import { showInline } from "../../base/controls";
import { paint, type Screen } from "../../output/screen";
import { countItems } from "../data/cards";
import type { OpenPull } from "../state/open-pull";
import type { FileSection } from "../state/units";
import { cutEnd, cutStart, spread } from "./text";

const WIDTH = 30;

/** The files under their folders, beside the diff. It follows the cursor's file, and can be scrolled away from it. */
export class Sidebar {
  /** With its rule. */
  readonly width = WIDTH + 1;
  private shown: (FileSection | string)[] = [];
  private first = 0;
  private followed?: FileSection;

  fileAt(line: number): FileSection | undefined {
    const entry = this.shown[line];
    return typeof entry === "string" ? undefined : entry;
  }

  scroll(lines: number): void {
    this.first += lines;
  }

  draw({ sections, lists, viewed }: OpenPull, screen: Screen, height: number): string[] {
    const current = lists.diff.current?.file;
    const folderOf = (file: FileSection | undefined): string =>
      file?.path.slice(0, file.path.lastIndexOf("/") + 1) ?? "";
    const entries = sections.flatMap((file, at) =>
      folderOf(file) === folderOf(sections[at - 1]) ? [file] : [folderOf(file) || "./", file],
    );
    const at = current ? entries.indexOf(current) : 0;
    // It stays put for as long as it can, so that a file is still under the pointer after a click.
    if (current !== this.followed && (at < this.first || at >= this.first + height))
      this.first = at - Math.floor(height / 2);
    this.followed = current;
    this.first = Math.max(0, Math.min(this.first, entries.length - height));
    this.shown = entries.slice(this.first, this.first + height);
    const drawFile = (file: FileSection): string => {
      const { open } = countItems(file.cards);
      const name = cutEnd(showInline(file.path.slice(folderOf(file).length)), WIDTH - 7);
      const tick = viewed.get(file.path) === "viewed" ? paint(screen, "good", "✓") : " ";
      const shown = file === current ? paint(screen, "accent", `›${name}`) : ` ${name}`;
      return spread(tick + shown, open > 0 ? paint(screen, "warn", `${open} `) : "", WIDTH);
    };
    return Array.from({ length: height }, (_, line) => {
      const entry = this.shown[line] ?? "";
      const text =
        typeof entry === "string"
          ? spread(paint(screen, "dim", cutStart(showInline(entry), WIDTH - 1)), "", WIDTH)
          : drawFile(entry);
      return text + paint(screen, "dim", "│");
    });
  }
}
