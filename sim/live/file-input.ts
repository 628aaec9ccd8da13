// A recording of the user's own, dropped on the page or chosen in it.

import { memoryStore } from "../../host/base/bytes.js";
import type { Recording } from "../../host/base/recording.js";
import { byId } from "../../host/desk/web/page/dom.js";
import { openRecording } from "../../host/formats/open.js";
import { MILLIVOLTS_PER, type VoltageUnit } from "../../host/formats/units.js";

/** Of a WFDB record's files the header stands for all, and a record's name begins its segments'. */
function mainFileOf(names: readonly string[]): string {
  const headers = names.filter((name) => /\.hea$/i.test(name));
  return headers.sort((a, b) => a.length - b.length)[0] ?? names[0];
}

export async function openFiles(files: readonly File[]): Promise<Recording> {
  const contents = new Map<string, Uint8Array>();
  for (const file of files) contents.set(file.name, new Uint8Array(await file.arrayBuffer()));
  const [leads, rate, unit] = ["leads", "rate", "unit"].map((name) =>
    byId<HTMLInputElement>(`file-${name}`).value.trim(),
  );
  return openRecording(mainFileOf([...contents.keys()]), memoryStore(contents), {
    leads: leads ? leads.split(/\s*,\s*/) : undefined,
    rate: rate ? Number(rate) : undefined,
    unit: (unit || undefined) as VoltageUnit | undefined,
  });
}

/** `onFiles` is called again with the same files when the user changes how they are to be read. */
export function listenForFiles(onFiles: (files: readonly File[]) => void): void {
  let last: readonly File[] = [];
  const take = (files: Iterable<File>): void => {
    const taken = [...files];
    if (taken.length === 0) return;
    last = taken;
    byId<HTMLDetailsElement>("file-options").open = true;
    onFiles(taken);
  };
  const chooser = byId<HTMLInputElement>("files");
  byId("choose").onclick = () => chooser.click();
  chooser.onchange = () => {
    take(chooser.files ?? []);
    chooser.value = "";
  };
  byId("file-unit").append(...Object.keys(MILLIVOLTS_PER).map((unit) => new Option(unit)));
  byId("file-options").onchange = () => take(last);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer?.files ?? []);
    });
  }
}
