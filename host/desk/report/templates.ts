// The mean beat of each shape, on ECG paper, and the sequences of waves.

import { extentOf } from "../../base/numbers.js";
import type { Analysis } from "../analysis/analyse.js";
import type { ShapeGroup } from "../analysis/rhythm/groups.js";
import { BEAT_LOOKS } from "../drawing/legend.js";
import { html, type Markup } from "../drawing/markup.js";
import { drawPaper, STANDARD_MM_PER_MV, STANDARD_MM_PER_SECOND } from "../drawing/paper.js";
import { laneOf } from "../drawing/strip.js";
import { PX_PER_MM } from "../drawing/surface.js";
import { SvgSurface } from "../drawing/svg.js";
import { PAPER } from "../drawing/theme.js";
import { TimeScale } from "../drawing/time-scale.js";
import { traceLines } from "../drawing/trace.js";
import { NOTE } from "./chart.js";
import { laneMmFor } from "./lanes.js";
import { captioned, note, type Section } from "./parts.js";
import { clock, counted, number, shareOfSome } from "./words.js";

/** A second row is only for shapes that are too common to be artefacts. */
const SHAPES = { row: 6, most: 12, commonPercent: 0.5, commonBeats: 10 };
const MAX_SEQUENCES = 6;
/** Round the R peak: five large squares. */
const WINDOW_SECONDS = { before: 0.4, all: 1 };

function templateSvg(
  { waveform, label }: ShapeGroup,
  names: readonly string[],
  laneMm: number,
): Markup {
  const pxPerSecond = STANDARD_MM_PER_SECOND * PX_PER_MM;
  const [width, height] = [WINDOW_SECONDS.all * pxPerSecond, names.length * laneMm * PX_PER_MM];
  const box = { x: 0.5, y: 0.5, width, height };
  const surface = new SvgSurface(width + 1, height + 1);
  const scale = new TimeScale(-WINDOW_SECONDS.before, pxPerSecond, box.x, width);
  drawPaper(surface, box, scale, PAPER);
  for (const [lead, millivolts] of waveform.leads.entries()) {
    const lane = laneOf(box, lead, names.length);
    const [least, most] = extentOf(millivolts);
    const pxPerMv = STANDARD_MM_PER_MV * PX_PER_MM;
    const zeroY = lane.y + lane.height / 2 + ((least + most) / 2) * pxPerMv;
    const lines = traceLines(
      [{ ...waveform, millivolts }],
      scale,
      (mv) => zeroY - mv * pxPerMv,
      surface.dotsPerPx,
    );
    surface.lines(lines, { colour: PAPER.trace, widthPx: 1.1 });
    surface.text(names[lead], lane.x + 3, lane.y + 11, { ...NOTE, isBold: true });
  }
  return surface.toMarkup(`The mean of a group of ${BEAT_LOOKS[label].name.toLowerCase()} beats`);
}

export function templatesSection({ groups, card }: Analysis): Section | false {
  const shown = groups.byShape
    .slice(0, SHAPES.most)
    .filter(
      ({ percent, beats }, at) =>
        at < SHAPES.row || (percent >= SHAPES.commonPercent && beats >= SHAPES.commonBeats),
    );
  if (shown.length === 0) return false;
  const extents = shown.flatMap(({ waveform }) => waveform.leads.map(extentOf));
  const laneMm = laneMmFor(extents);
  const figures = shown.map((group) => {
    const { name, colour } = BEAT_LOOKS[group.label];
    return captioned(
      html`<span class="${colour}">${name}</span><small>${number(group.beats)} · ${shareOfSome(group.percent)}</small><small>${clock(card, group.exampleSeconds)}</small>`,
      templateSvg(group, card.leads, laneMm),
    );
  });
  const rest = groups.byShape.slice(shown.length);
  const restBeats = rest.reduce((sum, group) => sum + group.beats, 0);
  const sequences = groups.bySequence
    .slice(0, MAX_SEQUENCES)
    .map(
      ({ sequence, percent }, at) =>
        html`${at > 0 && ", "}<b>${sequence}</b>&nbsp;${shareOfSome(percent)}`,
    );
  const body = [
    html`<div class="gallery">${figures}</div>`,
    note([
      `The mean beat of each shape, with its commonest label, its count and the time of one example, at ${STANDARD_MM_PER_SECOND} mm/s and ${STANDARD_MM_PER_MV} mm/mV. `,
      rest.length > 0 &&
        `Left out: ${counted(rest.length, "rarer shape")}, with ${counted(restBeats, "beat")}. `,
      html`Commonest sequences of waves (A and V are pacing pulses, P+ is several P waves): ${sequences}.`,
    ]),
  ];
  return { id: "templates", title: "Beat templates", body };
}
