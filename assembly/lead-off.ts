// Records the spans in which the front end says that a lead is off.

import { Episode } from "./card/events";
import { EventType } from "./contract/events";
import { MAX_LEADS, MISSING } from "./contract/signal";
import { Shorts, Table } from "./dsp/arrays";
import { leads } from "./settings";

/** A lead must be back for 1 s to end its event, so that a loose contact is one event. */
const RECOVERY_PERIODS = 250;

const episodes = changetype<Table<Episode>>(memory.data(MAX_LEADS * offsetof<Episode>(), 4));
/** A bit for each lead whose event is open. */
let openLeads = 0;

export function reset(): void {
  openLeads = 0;
  for (let lead = 0; lead < MAX_LEADS; lead++) episodes.get(lead).reset(EventType.LeadOff, lead);
}

/** Returns a bit for each lead that has a sample in this frame. */
export function watch(now: i32, frame: Shorts): i32 {
  frame.confine(MAX_LEADS);
  let liveLeads = <i32>(frame.get(0) !== MISSING);
  if (leads > 1 && frame.get(1) !== MISSING) liveLeads |= 2;
  if (leads > 2 && frame.get(2) !== MISSING) liveLeads |= 4;
  if (openLeads !== 0 || liveLeads + 1 !== 1 << leads) follow(now, liveLeads);
  return liveLeads;
}

export function isAnyOff(): bool {
  return openLeads !== 0;
}

function follow(now: i32, liveLeads: i32): void {
  for (let lead = 0; lead < leads; lead++) {
    const episode = episodes.get(lead);
    if (!(liveLeads & (1 << lead))) {
      if (!episode.isOpen) episode.open(now, 0);
      episode.lastSeen = now;
      openLeads |= 1 << lead;
    } else if (now - episode.lastSeen >= RECOVERY_PERIODS) {
      close(lead);
    }
  }
}

function close(lead: i32): void {
  const episode = episodes.get(lead);
  if (episode.isOpen) episode.close(episode.lastSeen + 1);
  openLeads &= ~(1 << lead);
}

export function closeAll(): void {
  for (let lead = 0; lead < leads; lead++) close(lead);
}
