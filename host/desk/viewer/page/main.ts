// The viewer's page: shows the signal at once, and the desk's findings as they come.

import type { BeatCode } from "../../../card/beats.js";
import { formatDuration } from "../../drawing/time.js";
import {
  byId,
  element,
  formatCount,
  oncePerFrame,
  setText,
  showProblem,
} from "../../web/page/dom.js";
import { beatLegend } from "../../web/page/words.js";
import type { Findings, Progress } from "../data/protocol.js";
import { ask } from "./api.js";
import { Controls } from "./controls.js";
import { EventList } from "./event-list.js";
import { listenToPaper } from "./gestures.js";
import { PaperPanel } from "./paper-panel.js";
import { FamiliesPage } from "./review/families-page.js";
import { Frame } from "./review/frame.js";
import { PaperEditor } from "./review/paper-editor.js";
import { Queue } from "./review/queue.js";
import { Session } from "./review/session.js";
import { StagesPanel } from "./stages-panel.js";
import { TileCache } from "./tile-cache.js";
import { Timeline } from "./timeline.js";
import { Viewer } from "./viewer.js";

function showSummary({ facts, beats }: Viewer, { pulseCount, warnings }: Findings): void {
  const countOf = (code: BeatCode): string =>
    formatCount(beats.filter(({ label }) => label === code).length);
  const rows = Object.entries({
    Start: facts.label.startTime?.replace("T", " ").replace(/\.\d+$/, ""),
    Length: formatDuration(facts.durationSeconds),
    Beats: formatCount(beats.length),
    Ventricular: countOf("V"),
    Supraventricular: countOf("S"),
    Pulses: formatCount(pulseCount),
    Captures: formatCount(facts.captures.length),
  }).flatMap(([name, value]) =>
    value ? [element("div", {}, element("dt", {}, name), element("dd", {}, value))] : [],
  );
  byId("facts").replaceChildren(...rows);
  byId("warnings-panel").hidden = warnings.length === 0;
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
}

function describeProgress({ outlineShare, isAnalysing }: Progress): string {
  if (outlineShare < 1) return `Reading the whole record: ${Math.floor(outlineShare * 100)}%`;
  return isAnalysing ? "Analysing. Until then, these are the recorder's own findings." : "";
}

async function start(): Promise<void> {
  const facts = await ask("card");
  const { source, leads } = facts.label;
  document.title = `${source ?? facts.fileName} · Holter viewer`;
  setText("name", source ? `${source} · ${facts.fileName}` : facts.fileName);
  byId("legend").append(...beatLegend());

  // The stages take room from the paper, so they are placed before it is drawn.
  const redraw = oncePerFrame(() => {
    for (const panel of [frame, families, queue, editor]) panel.draw();
    if (viewer.showsPaper)
      for (const panel of [stages, paper, timeline, events, controls]) panel.draw();
  });
  const canvas = byId<HTMLCanvasElement>("paper");
  const viewer = new Viewer(facts, canvas, redraw);
  const tiles = new TileCache(leads.length, facts.durationSeconds, redraw);
  const paper = new PaperPanel(canvas, viewer, tiles);
  const timeline = new Timeline(viewer);
  const events = new EventList(viewer);
  const stages = new StagesPanel(viewer);
  const session = new Session(viewer, () => {
    for (const panel of [paper, timeline, events, families, queue]) panel.update();
    if (session.findings) showSummary(viewer, session.findings);
  });
  // Where two of these know a key, the first has it.
  const editor = new PaperEditor(viewer, session);
  const queue = new Queue(viewer, session);
  const families = new FamiliesPage(viewer, session);
  const frame = new Frame(viewer, session);
  const controls = new Controls(viewer, { paper, events, stages });
  listenToPaper(viewer, paper);
  new ResizeObserver(redraw).observe(canvas);

  let work: string | undefined;
  await session.run((progress) => {
    if (describeProgress(progress) !== work) tiles.refresh();
    work = describeProgress(progress);
    setText("progress", work);
    frame.draw();
  });
}

start().catch(showProblem);
