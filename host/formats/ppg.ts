import type { FileStore } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import type { Recording } from "../base/recording.js";
import { type InputOptions, listChannels, openChannel } from "./open.js";

const PPG_LABEL = /pleth|ppg|\bbvp\b|photopl/i;
/** Slower than this, a channel cannot show an upstroke. */
const MIN_PPG_RATE_HZ = 20;

/** The file's photoplethysmogram: the channel named, or else the first that is labelled as one. */
export async function openPpg(
  path: string,
  store: FileStore,
  options: Pick<InputOptions, "rate"> & { readonly channel?: string },
): Promise<Recording | undefined> {
  const label =
    options.channel ??
    (await listChannels(path, store)).find(({ name }) => PPG_LABEL.test(name))?.name;
  if (label === undefined) return undefined;
  const ppg = await openChannel(path, store, label, options);
  if (ppg.rateHz >= MIN_PPG_RATE_HZ) return ppg;
  throw new InputError(
    path,
    `${ppg.leads[0]} has ${ppg.rateHz} samples a second, and a pulse wave needs ${MIN_PPG_RATE_HZ}`,
  );
}
