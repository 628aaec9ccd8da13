// What stands around the viewer's pages: their tabs, undo and redo, the state of saving, the report.

import { formatClock } from "../../../drawing/time.js";
import { byId, formatCount, onKeys, setText } from "../../../web/page/dom.js";
import type { Findings } from "../../data/protocol.js";
import { PAGES } from "../view.js";
import type { Viewer } from "../viewer.js";
import { stored } from "./actions.js";
import { Form, momentRow } from "./form.js";
import type { Session } from "./session.js";

export class Frame {
  private readonly form: Form;
  private strips: Findings["strips"];

  constructor(
    private readonly viewer: Viewer,
    private readonly session: Session,
  ) {
    this.form = new Form(viewer, session);
    for (const [at, page] of PAGES.entries()) {
      const show = (): void => viewer.history.jump({ page });
      byId(`tab-${page}`).onclick = () => {
        show();
        byId(`tab-${page}`).blur();
      };
      onKeys({ [at + 1]: show });
    }
    for (const step of ["undo", "redo"] as const) byId(step).onclick = () => session.step(step);
    addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      // A field of text has its own undo.
      if (
        (key !== "z" && key !== "y") ||
        (event.target as Element).closest?.("input, textarea, select")
      )
        return;
      event.preventDefault();
      session.step(key === "y" || event.shiftKey ? "redo" : "undo");
    });
    for (const link of document.querySelectorAll<HTMLAnchorElement>("a[href='report.html']"))
      link.onclick = (event) => this.followOnceSaved(link, event);
    addEventListener("beforeunload", (event) => this.isSaving && event.preventDefault());
  }

  draw(): void {
    const { page } = this.viewer.view;
    const { state, findings, canEdit, areFiguresDue, lastAction } = this.session;
    document.body.dataset.page = page;
    for (const one of PAGES) byId(`tab-${one}`).ariaCurrent = String(one === page);
    byId<HTMLButtonElement>("undo").disabled = !canEdit || !state?.editCount;
    byId<HTMLButtonElement>("redo").disabled = !canEdit || !state?.canRedo;
    this.form.draw();
    const count = state?.editCount ?? 0;
    const saved =
      count > 0 ? `${formatCount(count)} edit${count > 1 ? "s" : ""} saved` : "No edits";
    setText("last-action", lastAction);
    setText("saved", this.isSaving ? "Saving…" : saved);
    byId("saved").title = `In ${state?.fileName}`;
    byId("facts").ariaBusy = String(this.isSaving || areFiguresDue);
    setText("edited", findings?.editedLine ?? "");
    if (findings?.strips !== this.strips) this.listStrips(findings?.strips);
  }

  private get isSaving(): boolean {
    return this.form.isDirty || this.session.outbox.unsaved > 0;
  }

  /** The report must hold the last word that was typed. */
  private async followOnceSaved(link: HTMLAnchorElement, event: Event): Promise<void> {
    if (!this.isSaving) return;
    event.preventDefault();
    await this.form.save();
    await this.session.outbox.flush();
    if (!this.isSaving) link.click();
  }

  private listStrips(strips: Findings["strips"]): void {
    const { viewer, session } = this;
    this.strips = strips;
    const rows = (strips ?? []).map(({ seconds, title }) =>
      momentRow(
        formatClock(seconds, viewer.facts.label),
        title,
        () => viewer.goTo(seconds, "signal"),
        [
          "Drop",
          () =>
            session.edit([{ action: "drop-strip", atSeconds: stored(seconds) }], "Strip dropped"),
        ],
      ),
    );
    byId("strips").replaceChildren(...rows);
  }
}
