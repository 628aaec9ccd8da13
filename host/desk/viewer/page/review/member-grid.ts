// The beats of the open families, as small strips.

import { formatClock } from "../../../drawing/time.js";
import { byId, element, offer, reveal } from "../../../web/page/dom.js";
import type { Viewer } from "../viewer.js";
import { Choice } from "./choice.js";
import { type Family, type Member, ORDERS } from "./families.js";
import type { Pictures } from "./snippets.js";

const FRAME = { beforeSeconds: 1.1, afterSeconds: 0.9, isMarked: true };
/** More strips are made as the reader scrolls, this many at a time. */
const BATCH_TILES = 120;

export class MemberGrid {
  readonly choice = new Choice();
  private members: readonly Member[] = [];
  private tiles: HTMLElement[] = [];
  private order: keyof typeof ORDERS = "typicality";
  private readonly grid = byId("members");

  constructor(
    private readonly viewer: Viewer,
    private readonly pictures: Pictures,
  ) {
    const orders = Object.entries(ORDERS).map(([name, { title }]) => [name, title] as const);
    offer("member-order", orders, (order) => {
      this.order = order as keyof typeof ORDERS;
      this.fill(this.members, false);
    });
    this.grid.onscroll = () => {
      const { scrollTop, scrollHeight, clientHeight } = this.grid;
      if (scrollTop > scrollHeight - 2 * clientHeight) this.extend();
    };
  }

  get chosen(): Member[] {
    return this.choice.of(this.members);
  }

  /** After an edit to the same family, the reader's place in it is kept. */
  show(families: readonly Family[], keepsPlace: boolean): void {
    this.fill(
      families.flatMap((family) => family.members),
      keepsPlace,
    );
  }

  draw(): void {
    this.choice.mark(this.tiles);
  }

  move(event: KeyboardEvent): void {
    this.choice.move(event, this.tiles);
    reveal(this.grid, this.tiles[this.choice.cursor]);
  }

  /** Goes into the strips, where the reader last was. */
  enter(): void {
    if (this.tiles.length > 0)
      this.choice.pick(Math.min(this.choice.cursor, this.tiles.length - 1));
  }

  showOnPaper({ seconds }: Member = this.members[this.choice.cursor]): void {
    this.viewer.goTo(seconds, "signal");
    this.viewer.select({ startSeconds: seconds, endSeconds: seconds });
  }

  private fill(members: readonly Member[], keepsPlace: boolean): void {
    const { keyOf } = ORDERS[this.order];
    const { choice } = this;
    const chosen = new Set(keepsPlace ? this.chosen.map(({ seconds }) => seconds) : []);
    const shown = new Map(this.tiles.map((tile, at) => [this.members[at].seconds, tile]));
    const { scrollTop } = this.grid;
    const count = keepsPlace ? Math.max(this.tiles.length, BATCH_TILES) : BATCH_TILES;
    choice.cursor = keepsPlace ? Math.min(choice.cursor, ...choice.chosen) : 0;
    this.members = members.toSorted((a, b) => keyOf(a) - keyOf(b));
    choice.chosen.clear();
    for (const [at, { seconds }] of this.members.entries())
      if (chosen.has(seconds)) choice.chosen.add(at);
    this.tiles = this.members
      .slice(0, count)
      .map((member) => shown.get(member.seconds) ?? this.tile(member));
    this.grid.replaceChildren(...this.tiles);
    this.grid.scrollTop = keepsPlace ? scrollTop : 0;
    this.viewer.redraw();
  }

  private extend(): void {
    const { length } = this.tiles;
    const more = this.members
      .slice(length, length + BATCH_TILES)
      .map((member) => this.tile(member));
    this.tiles.push(...more);
    this.grid.append(...more);
    this.viewer.redraw();
  }

  private tile(member: Member): HTMLElement {
    const { seconds, coupling } = member;
    const { startTime } = this.viewer.facts.label;
    const tile = element(
      "button",
      {
        type: "button",
        className: "tile",
        tabIndex: -1,
        ondblclick: () => this.showOnPaper(member),
      },
      this.pictures.picture([member], FRAME),
      element("time", {}, formatClock(seconds, { startTime })),
      element("span", {}, coupling > 0 ? `RR ${Math.round(100 * coupling)}%` : ""),
    );
    tile.dataset.seconds = String(seconds);
    tile.onclick = (event) => {
      this.choice.pick(this.tiles.indexOf(tile), event);
      tile.blur();
      this.viewer.redraw();
    };
    return tile;
  }
}
