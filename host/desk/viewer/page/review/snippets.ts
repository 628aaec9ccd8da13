// Small pictures of beats, fetched and drawn only when they come into sight.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { spread } from "../../../../base/lists.js";
import type { Timed } from "../../../../base/search.js";
import { quantileOf } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import { CanvasSurface } from "../../../drawing/canvas.js";
import { faint, PAPER } from "../../../drawing/theme.js";
import { element, showProblem } from "../../../web/page/dom.js";
import { MAX_SNIPPETS, SNIPPET_REACH_PERIODS, type Snippets } from "../../data/protocol.js";
import { ask } from "../api.js";

type Snippet = Snippets[number];

/** About 20 MB. */
const KEPT_SNIPPETS = 2000;
/** The gain lets all but this share of the beats reach neither edge of their lane. */
const CLIPPED_SHARE = 0.15;
/** A flat lead is not blown up beyond what a QRS of this height would be. */
const LEAST_HEIGHT_MICROVOLTS = 500;
/** A lane is this much higher than they need, for the baseline's wander. */
const ROOM = 1.35;
const QRS_REACH_PERIODS = 25;

/** The time shown before and after the R peak. */
export interface Frame {
  readonly beforeSeconds: number;
  readonly afterSeconds: number;
  /** Whether the beat is tinted, to tell it from its neighbours. */
  readonly isMarked?: boolean;
}

/** The µV that a lead's lane spans, and that in its middle. */
interface Fit {
  readonly height: number;
  readonly middle: number;
}

function fitOf(snippets: readonly Snippet[], lead: number): Fit {
  const complexes = snippets.map((snippet) =>
    snippet[lead]
      .slice(SNIPPET_REACH_PERIODS - QRS_REACH_PERIODS, SNIPPET_REACH_PERIODS + QRS_REACH_PERIODS)
      .map((value) => value ?? 0),
  );
  const low = quantileOf(
    complexes.map((qrs) => Math.min(...qrs)),
    CLIPPED_SHARE,
  );
  const high = quantileOf(
    complexes.map((qrs) => Math.max(...qrs)),
    1 - CLIPPED_SHARE,
  );
  return { height: ROOM * Math.max(high - low, LEAST_HEIGHT_MICROVOLTS), middle: (low + high) / 2 };
}

function samplesOf(beats: readonly Beat[]): Beat[] {
  const ventricular = beats.filter(({ label }) => label === "V");
  return [beats, ventricular].flatMap((kind) => spread(kind, MAX_SNIPPETS / 2));
}

export class Pictures {
  private readonly snippets = new Map<number, Promise<Snippet>>();
  private wanted: { millis: number; resolve(snippet: Snippet): void }[] = [];
  private fits: Promise<Fit[]> | undefined;
  private readonly painters = new WeakMap<Element, () => void>();
  private readonly observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      this.observer.unobserve(target);
      this.painters.get(target)?.();
    }
  });

  /** All pictures have one gain, so that heights can be compared. */
  constructor(private readonly beats: () => readonly Beat[]) {}

  /** The beats laid over one another. It is busy until it is drawn. */
  picture(beats: readonly Timed[], frame: Frame): HTMLCanvasElement {
    const canvas = element("canvas", { ariaBusy: "true" });
    this.painters.set(canvas, () => void this.paint(canvas, beats, frame));
    this.observer.observe(canvas);
    return canvas;
  }

  private async paint(
    canvas: HTMLCanvasElement,
    beats: readonly Timed[],
    frame: Frame,
  ): Promise<void> {
    this.fits ??= this.fetch(samplesOf(this.beats())).then((usual) =>
      usual[0].map((_, lead) => fitOf(usual, lead)),
    );
    const [fits, snippets] = await Promise.all([this.fits, this.fetch(beats)]);
    // A picture that has left the page meanwhile has no size, and is drawn when it is back.
    if (canvas.clientWidth === 0) return this.observer.observe(canvas);
    const surface = new CanvasSurface(canvas);
    const { width, height } = surface.box;
    const [from, to] = [-frame.beforeSeconds, frame.afterSeconds].map((seconds) =>
      Math.round(SNIPPET_REACH_PERIODS + seconds * SLOW_RATE_HZ),
    );
    const xOf = (at: number): number => ((at - from) * width) / (to - from);
    const lane = height / fits.length;
    if (frame.isMarked) {
      const [left, right] = [-1, 1].map((side) =>
        xOf(SNIPPET_REACH_PERIODS + side * QRS_REACH_PERIODS),
      );
      surface.fill({ x: left, y: 0, width: right - left, height }, faint(PAPER.accent, 0.08));
    }
    const pen = { colour: faint(PAPER.trace, Math.max(snippets.length ** -0.5, 0.25)), widthPx: 1 };
    for (const snippet of snippets) {
      const lines = fits.map((fit, lead) => {
        const pxPerMicrovolt = lane / fit.height;
        return snippet[lead]
          .slice(from, to + 1)
          .flatMap((value, step) =>
            value === null
              ? []
              : [xOf(from + step), (lead + 0.5) * lane - (value - fit.middle) * pxPerMicrovolt],
          );
      });
      surface.lines(lines, pen);
    }
    canvas.ariaBusy = "false";
  }

  private fetch(beats: readonly Timed[]): Promise<Snippet[]> {
    if (this.snippets.size > KEPT_SNIPPETS) this.snippets.clear();
    const each = beats.map(({ seconds }) => {
      const millis = Math.round(seconds * 1000);
      const snippet =
        this.snippets.get(millis) ??
        new Promise<Snippet>((resolve) => {
          if (this.wanted.push({ millis, resolve }) === 1) queueMicrotask(() => this.request());
        });
      this.snippets.set(millis, snippet);
      return snippet;
    });
    return Promise.all(each);
  }

  /** All that were wanted at one time go together. */
  private request(): void {
    while (this.wanted.length > 0) {
      const batch = this.wanted.splice(0, MAX_SNIPPETS);
      ask("snippets", { millis: batch.map(({ millis }) => millis).join() }).then(
        (snippets) => {
          for (const [at, { resolve }] of batch.entries()) resolve(snippets[at]);
        },
        (error) => {
          for (const { millis } of batch) this.snippets.delete(millis);
          this.fits = undefined;
          showProblem(error);
        },
      );
    }
  }
}
