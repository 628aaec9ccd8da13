// uPlot in the pages' own style.

import uPlot from "uplot";
import { MARGIN_PX } from "../../drawing/strip.js";
import { FONT_FAMILY, faint, type Theme, TYPE_PX } from "../../drawing/theme.js";

export function axisOf(theme: Theme, own: uPlot.Axis = {}): uPlot.Axis {
  return {
    stroke: theme.muted,
    font: `${TYPE_PX.note}px ${FONT_FAMILY}`,
    grid: { stroke: faint(theme.border, 0.55), width: 1 },
    ticks: { show: false },
    gap: 4,
    ...own,
  };
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** An upright axis as wide as a strip's margin, so that a plot lines up with the strip above it. */
export function valueAxis(theme: Theme): uPlot.Axis {
  return axisOf(theme, {
    size: MARGIN_PX,
    space: 14,
    values: (_, splits) => splits.map((value) => COMPACT.format(value)),
  });
}

/** A plot that fills `host`, which the style sheet sizes, and follows it. */
export function plotIn(host: HTMLElement, options: Omit<uPlot.Options, "width" | "height">): uPlot {
  const size = () => ({ width: host.clientWidth, height: host.clientHeight });
  const observer = new ResizeObserver(() => plot.setSize(size()));
  const plot = new uPlot(
    {
      legend: { show: false },
      cursor: { show: false },
      ...options,
      ...size(),
      hooks: { ...options.hooks, destroy: [() => observer.disconnect()] },
    },
    options.series.map(() => []) as unknown as uPlot.AlignedData,
    host,
  );
  observer.observe(host);
  return plot;
}
