// A selection in a grid, made as in a file manager: by click, with Shift a range, with Ctrl one more.

import { clamp } from "../../../../base/numbers.js";

export type Modifiers = Partial<Pick<MouseEvent, "shiftKey" | "ctrlKey" | "metaKey">>;

export class Choice {
  readonly chosen = new Set<number>();
  /** The one chosen last. */
  cursor = 0;
  private anchor = 0;

  pick(at: number, { shiftKey, ctrlKey, metaKey }: Modifiers = {}): void {
    const isAdding = ctrlKey || metaKey;
    if (!shiftKey || this.chosen.size === 0) this.anchor = at;
    this.cursor = at;
    if (isAdding && !shiftKey && this.chosen.delete(at)) return;
    if (!isAdding) this.chosen.clear();
    for (let one = Math.min(this.anchor, at); one <= Math.max(this.anchor, at); one++)
      this.chosen.add(one);
  }

  /** An arrow key's move, to the tile that lies that way. */
  move({ key, shiftKey }: KeyboardEvent, tiles: readonly HTMLElement[]): void {
    const here = tiles[this.cursor];
    if (!here) return;
    const step = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1;
    let at = this.cursor + step;
    if (key === "ArrowUp" || key === "ArrowDown") {
      while (tiles[at]?.offsetTop === here.offsetTop) at += step;
      const top = tiles[at]?.offsetTop;
      while (
        tiles[at] &&
        tiles[at + step]?.offsetTop === top &&
        step * (here.offsetLeft - tiles[at].offsetLeft) > 0
      )
        at += step;
    }
    this.pick(clamp(at, 0, tiles.length - 1), { shiftKey });
  }

  mark(tiles: readonly HTMLElement[]): void {
    for (const [at, tile] of tiles.entries()) {
      const pressed = String(this.chosen.has(at));
      if (tile.ariaPressed !== pressed) tile.ariaPressed = pressed;
    }
  }

  of<Item>(items: readonly Item[]): Item[] {
    return items.filter((_, at) => this.chosen.has(at));
  }
}
