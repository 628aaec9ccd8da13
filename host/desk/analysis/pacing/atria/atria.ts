import type { CardEvent } from "../../../../card/events.js";
import { SpanSet } from "../../spans.js";
export function judgeAtria(..._: unknown[]): { failures: CardEvent[]; judged: SpanSet } {
  return { failures: [], judged: new SpanSet([]) };
}
