// Sends the page's changes one after another, and keeps them while the server is away.

import { showProblem } from "../../../web/page/dom.js";
import type { CardFacts, Changes, ReviewState } from "../../data/protocol.js";
import { ask, post, ServerError } from "../api.js";

const RETRY_MILLIS = 1000;
const FORBIDDEN = 403;

export class Outbox {
  /** Changes that have not been answered yet. */
  unsaved = 0;
  /** All that were ever handed in. */
  sent = 0;
  private token: string;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly facts: CardFacts) {
    this.token = facts.token;
  }

  /** `change` is made when its turn comes, and `take` has the answer before the next one's does. */
  send<Name extends keyof Changes>(
    name: Name,
    change: () => Changes[Name],
    take: (state: ReviewState) => void,
  ): Promise<void> {
    this.unsaved++;
    this.sent++;
    const done = this.last.then(async () => {
      const state = await this.deliver(name, change()).finally(() => this.unsaved--);
      take(state);
    });
    this.last = done.catch(() => undefined);
    return done;
  }

  async flush(): Promise<void> {
    while (this.unsaved > 0) await this.last;
  }

  private async deliver<Name extends keyof Changes>(
    name: Name,
    change: Changes[Name],
  ): Promise<ReviewState> {
    for (let tries = 0; ; tries++) {
      try {
        if (tries > 0) await this.renewToken();
        const state = await post(name, change, this.token);
        showProblem();
        return state;
      } catch (error) {
        // A server that was started again has a new token.
        const isAway = error instanceof ServerError && error.status === undefined;
        const isStale = error instanceof ServerError && error.status === FORBIDDEN && tries === 0;
        if (!isAway && !isStale) throw error;
        if (isStale) continue;
        showProblem(
          `${(error as Error).message} Keep this tab open: its last changes are not saved yet.`,
        );
        await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
      }
    }
  }

  private async renewToken(): Promise<void> {
    const { fingerprint, token } = await ask("card");
    if (fingerprint !== this.facts.fingerprint) throw new Error(OTHER_CARD);
    this.token = token;
  }
}

export const OTHER_CARD = "The server now shows another card. Load this page again.";
