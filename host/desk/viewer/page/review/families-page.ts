// The page of beat families. A label's key goes to the chosen beats, or with none to the families.

import type { BeatCode } from "../../../../card/beats.js";
import type { Edit } from "../../../analysis/review/format.js";
import { byId, onKeys, setText } from "../../../web/page/dom.js";
import type { Viewer } from "../viewer.js";
import { actionButtons, beatCount, labelActions, relabelWords } from "./actions.js";
import { familiesOf } from "./families.js";
import { FamilyGrid } from "./family-grid.js";
import { MemberGrid } from "./member-grid.js";
import type { Session } from "./session.js";
import { Pictures } from "./snippets.js";

/** With more beats than this, an edit that lists them would be too large to send. */
const MAX_LISTED_BEATS = 300_000;

export class FamiliesPage {
  private readonly families: FamilyGrid;
  private readonly members: MemberGrid;
  private isStale = true;

  constructor(
    private readonly viewer: Viewer,
    private readonly session: Session,
  ) {
    const pictures = new Pictures(() => viewer.beats);
    const members = new MemberGrid(viewer, pictures);
    this.members = members;
    this.families = new FamilyGrid(pictures, () => members.show(this.families.chosen, false));
    const isActive = (): boolean => viewer.view.page === "families" && session.canEdit;
    const remove = { key: "Delete", title: "Delete", run: () => this.edit() };
    byId("family-actions").append(
      ...actionButtons([...labelActions((label) => this.edit(label)), remove], isActive),
    );
    const redrawing = (act: (event: KeyboardEvent) => void) => (event: KeyboardEvent) => {
      act(event);
      viewer.redraw();
    };
    const move = redrawing((event) => (this.isInMembers ? members : this.families).move(event));
    onKeys(
      {
        ...{ ArrowLeft: move, ArrowRight: move, ArrowUp: move, ArrowDown: move },
        Enter: redrawing(() => (this.isInMembers ? members.showOnPaper() : members.enter())),
        Escape: redrawing(() => members.choice.chosen.clear()),
        Backspace: remove.run,
      },
      isActive,
    );
  }

  /** The beats have changed. */
  update(): void {
    this.isStale = true;
    // The next key may come before the next frame, and must find the next family chosen.
    if (this.viewer.view.page === "families") this.draw();
  }

  draw(): void {
    const { families, members, viewer } = this;
    if (viewer.view.page !== "families" || !this.session.canEdit) return;
    if (this.isStale) {
      const keysOf = (): string => families.chosen.map(({ key }) => key).join();
      const before = keysOf();
      families.show(familiesOf(viewer.beats, viewer.rrSeconds));
      members.show(families.chosen, keysOf() === before);
      this.isStale = false;
    }
    families.draw();
    members.draw();
    const { chosen } = families;
    const count = chosen.reduce((sum, family) => sum + family.members.length, 0);
    const whole = `${chosen.length > 1 ? `${chosen.length} families` : "Family"} of ${beatCount(count)}`;
    setText("family-title", whole);
    setText(
      "family-target",
      this.isInMembers ? `${beatCount(members.choice.chosen.size)} chosen` : whole,
    );
    byId("families-page").classList.toggle("in-members", this.isInMembers);
  }

  private get isInMembers(): boolean {
    return this.members.choice.chosen.size > 0;
  }

  /** With no label, deletes. */
  private edit(label?: BeatCode): void {
    const { isInMembers } = this;
    const groups = isInMembers
      ? [this.members.chosen]
      : this.families.chosen
          .filter((family) => family.label !== label)
          .map(({ members }) => members);
    const count = groups.reduce((sum, beats) => sum + beats.length, 0);
    const edits = groups.flatMap((beats): Edit[] => {
      const times = beats.map(({ seconds }) => seconds);
      if (isInMembers)
        return times.map((atSeconds) =>
          label
            ? { action: "relabel-beat", atSeconds, label }
            : { action: "delete-beat", atSeconds },
        );
      // The list keeps the edit to the beats that were seen, however a later release groups them.
      const named = { atSeconds: times[0], members: count > MAX_LISTED_BEATS ? undefined : times };
      return [
        label
          ? { action: "relabel-family", label, ...named }
          : { action: "delete-family", ...named },
      ];
    });
    const [open] = this.families.chosen;
    this.session.edit(edits, label ? relabelWords(count, label) : `${beatCount(count)} deleted`);
    // A second press must go to the next beat, and not to the whole family.
    if (isInMembers && !this.isInMembers && this.families.chosen[0]?.key === open.key)
      this.members.enter();
  }
}
