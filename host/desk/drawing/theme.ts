// The one palette and type scale of the report, the viewer and the monitor.

export const FONT_FAMILY = "-apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

export const TYPE_PX = { note: 10, label: 11, body: 13, heading: 15, figure: 24 } as const;

/** Ink on ECG paper. Colour never stands alone: a letter or a word always says the same. */
export const PAPER = {
  page: "#f3f4f6",
  panel: "#ffffff",
  border: "#d5d9df",
  text: "#191e25",
  muted: "#5b6572",
  accent: "#175fb5",
  paper: "#fffdfc",
  minorGrid: "#faeae7",
  majorGrid: "#edc0ba",
  trace: "#14181d",
  ventricular: "#c0252b",
  supraventricular: "#0a7568",
  paced: "#175fb5",
  alarm: "#c0252b",
  caution: "#9a5b00",
  technical: "#5b6572",
};

export type Theme = typeof PAPER;

export const MONITOR: Theme = {
  page: "#0b0f14",
  panel: "#131a22",
  border: "#2a3542",
  text: "#e4e9ef",
  muted: "#93a0af",
  accent: "#62b0ff",
  paper: "#080c10",
  minorGrid: "#0c1217",
  majorGrid: "#1a2630",
  trace: "#4fe08c",
  ventricular: "#ff7a7a",
  supraventricular: "#55d6d0",
  paced: "#62b0ff",
  alarm: "#ff7a7a",
  caution: "#f2b84b",
  technical: "#93a0af",
};

/** The theme as a style sheet of custom properties, such as `--major-grid` and `--type-body`. */
export function themeCss(theme: Theme): string {
  const colours = Object.entries(theme).map(
    ([name, colour]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}:${colour}`,
  );
  const sizes = Object.entries(TYPE_PX).map(([name, px]) => `--type-${name}:${px}px`);
  return `:root{${[...colours, ...sizes, `--font:${FONT_FAMILY}`].join(";")}}`;
}

/** A theme's colour at an opacity from 0 to 1. */
export function faint(colour: string, opacity: number): string {
  const alpha = Math.round(opacity * 255);
  return colour + alpha.toString(16).padStart(2, "0");
}
