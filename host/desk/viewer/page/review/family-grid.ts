// The families as tiles, under their labels.

import { spread } from "../../../../base/lists.js";
import { BEAT_LOOKS } from "../../../drawing/legend.js";
import { byId, element, formatCount, reveal } from "../../../web/page/dom.js";
import { beatCount } from "./actions.js";
import { Choice } from "./choice.js";
import { type Family, LABEL_ORDER, usualCoupling } from "./families.js";
import type { Pictures } from "./snippets.js";

const FRAME = { beforeSeconds: 0.32, afterSeconds: 0.48 };
/** More beats than this over one another show no more. */
const OVERLAID_BEATS = 24;

function letterOf({ label }: Family): HTMLElement {
  const letter = element("b", {}, BEAT_LOOKS[label].letter);
  letter.style.color = `var(--${BEAT_LOOKS[label].colour})`;
  return letter;
}

export class FamilyGrid {
  readonly choice = new Choice();
  private families: readonly Family[] = [];
  private tiles: HTMLElement[] = [];
  /** By family and size, so that an edit redraws only the families that it changed. */
  private made = new Map<string, HTMLElement>();
  private readonly grid = byId("families");

  constructor(
    private readonly pictures: Pictures,
    private readonly onChoose: () => void,
  ) {}

  get chosen(): Family[] {
    return this.choice.of(this.families);
  }

  /** The chosen families stay chosen. If they are gone, the one that followed them is. */
  show(families: readonly Family[]): void {
    const { choice, made } = this;
    const keys = this.chosen.map(({ key }) => key);
    const places = new Map(families.map(({ key }, at) => [key, at]));
    const kept = keys.flatMap((key) => places.get(key) ?? []);
    const next = this.families.slice(choice.cursor).find(({ key }) => places.has(key));
    this.families = families;
    choice.pick(kept[0] ?? places.get(next?.key ?? "") ?? 0);
    for (const at of kept.slice(1)) choice.pick(at, { ctrlKey: true });

    const nameOf = ({ key, members }: Family): string => `${key} ${members.length}`;
    this.tiles = families.map((family) => made.get(nameOf(family)) ?? this.tile(family));
    this.made = new Map(families.map((family, at) => [nameOf(family), this.tiles[at]]));
    const { scrollTop } = this.grid;
    this.grid.replaceChildren(
      ...LABEL_ORDER.flatMap((label) => {
        const own = families.filter((family) => family.label === label);
        if (own.length === 0) return [];
        const count = own.reduce((sum, { members }) => sum + members.length, 0);
        const words = ` ${BEAT_LOOKS[label].name} · ${beatCount(count)}`;
        const tiles = this.tiles.filter((_, at) => families[at].label === label);
        return [element("h3", {}, letterOf(own[0]), words), ...tiles];
      }),
    );
    this.grid.scrollTop = scrollTop;
    if (kept.length === 0) reveal(this.grid, this.tiles[choice.cursor]);
  }

  draw(): void {
    this.choice.mark(this.tiles);
  }

  move(event: KeyboardEvent): void {
    this.choice.move(event, this.tiles);
    reveal(this.grid, this.tiles[this.choice.cursor]);
    this.onChoose();
  }

  private tile(family: Family): HTMLElement {
    const coupling = usualCoupling(family);
    const tile = element(
      "button",
      { type: "button", className: "tile", tabIndex: -1 },
      this.pictures.picture(spread(family.members, OVERLAID_BEATS), FRAME),
      element("strong", {}, letterOf(family), ` ${formatCount(family.members.length)}`),
      element(
        "span",
        {},
        family.number === 0 ? "unsorted" : coupling > 0 ? `RR ${Math.round(100 * coupling)}%` : "",
      ),
    );
    tile.dataset.family = family.key;
    tile.onclick = (event) => {
      this.choice.pick(this.tiles.indexOf(tile), event);
      tile.blur();
      this.onChoose();
    };
    return tile;
  }
}
