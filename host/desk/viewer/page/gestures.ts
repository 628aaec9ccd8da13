// What a mouse, a touchpad or fingers do on the paper: pan, zoom, measure and select.

import { setText } from "../../web/page/dom.js";
import { gripCalipers } from "./calipers.js";
import type { PaperPanel } from "./paper-panel.js";
import type { Calipers } from "./view.js";
import type { Viewer } from "./viewer.js";

/** Three notches of a wheel double the speed. A touchpad's pinch comes as a finer wheel. */
const WHEEL_PX_PER_DOUBLING = 300;
const PINCH_PX_PER_DOUBLING = 70;
const WHEEL_LINE_PX = 33;
/** A press that moves less than this is a click. */
const CLICK_PX = 4;

export function listenToPaper(viewer: Viewer, panel: PaperPanel): void {
  const { canvas } = panel;
  /** Where each pointer that is down was last. */
  const pointers = new Map<number, number>();
  let dragged: Calipers | undefined;
  /** Where a press began, for as long as it may be a click. */
  let clickX: number | undefined;
  /** Where the span that is being marked begins. */
  let markSeconds: number | undefined;
  const secondsAt = (x: number): number => viewer.onCard(viewer.scale.secondsAt(x));

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event.offsetX);
    const { calipers } = viewer.view;
    const isMarking = pointers.size === 1 && (viewer.isMarking || event.altKey);
    markSeconds = isMarking ? secondsAt(event.offsetX) : undefined;
    const isMeasuring =
      !isMarking && pointers.size === 1 && (calipers !== undefined || event.shiftKey);
    dragged = isMeasuring
      ? gripCalipers(panel.lanes, calipers, event.offsetX, event.offsetY)
      : undefined;
    clickX = pointers.size === 1 && !isMeasuring ? event.offsetX : undefined;
  });

  canvas.addEventListener("pointerup", () => {
    if (clickX !== undefined) viewer.selectAt(secondsAt(clickX));
    else if (markSeconds !== undefined) viewer.isMarking = false;
    clickX = undefined;
    viewer.redraw();
  });

  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    setText("pointer", panel.describeAt(x));
    const lastX = pointers.get(pointerId);
    if (lastX === undefined || (clickX !== undefined && Math.abs(x - clickX) < CLICK_PX)) return;
    clickX = undefined;
    pointers.set(pointerId, x);
    const otherX = [...pointers].find(([id]) => id !== pointerId)?.[1];
    const lane = panel.lanes.find(({ lead }) => lead === dragged?.lead);
    if (markSeconds !== undefined) {
      const ends = [markSeconds, secondsAt(x)];
      viewer.select({ startSeconds: Math.min(...ends), endSeconds: Math.max(...ends) });
    } else if (dragged && lane)
      viewer.history.move({ calipers: { ...dragged, to: lane.pointAt(x, y) } });
    else if (otherX === undefined) viewer.panBy(lastX - x);
    else viewer.zoomBy((Math.abs(x - otherX) + 1) / (Math.abs(lastX - otherX) + 1), otherX);
  });

  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => setText("pointer", ""));

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const unitPx = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
      const [across, down] = [event.deltaX * unitPx, event.deltaY * unitPx];
      const pxPerDoubling = event.ctrlKey ? PINCH_PX_PER_DOUBLING : WHEEL_PX_PER_DOUBLING;
      if (event.shiftKey || Math.abs(across) > Math.abs(down)) viewer.panBy(across || down);
      else viewer.zoomBy(2 ** (-down / pxPerDoubling), event.offsetX);
    },
    { passive: false },
  );
}
