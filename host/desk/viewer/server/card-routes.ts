// The routes by which the viewer's page reads its card.

import { basename } from "node:path";
import type { Card } from "../../../card/card.js";
import { firmwareModule } from "../../../recorder/engines.js";
import type { Query } from "../../web/server/query.js";
import { json, type Routes } from "../../web/server/server.js";
import { FILTER_NAMES, FILTERS } from "../data/filters.js";
import {
  type CardFacts,
  MAX_SNIPPETS,
  MAX_STAGE_SECONDS,
  TOP_LEVEL,
  tilePeriods,
} from "../data/protocol.js";
import { cutSnippets } from "../data/snippets.js";
import { DETECTORS, traceStages } from "../data/stages.js";
import { cutTile } from "../data/tiles.js";
import type { Desk } from "./desk.js";

export function cardRoutes(card: Card, desk: Desk, token: string): Routes {
  const answers: Record<string, (query: Query) => unknown> = {
    card: (): CardFacts => ({
      fileName: basename(card.name),
      fingerprint: desk.store.identity.fingerprint,
      token,
      label: card.label,
      durationSeconds: card.durationSeconds,
      captures: card.captures,
      filters: FILTER_NAMES.map((name) => ({ name, title: FILTERS[name].title })),
      detectors: DETECTORS,
    }),
    progress: () => desk.progress,
    findings: () => desk.findings,
    tile(query) {
      const level = query.wholeNumber("level", 0, TOP_LEVEL);
      const index = query.wholeNumber("index", 0, Math.floor(card.periods / tilePeriods(level)));
      const filter = query.choice("filter", FILTER_NAMES);
      return cutTile(card, desk.outline, desk.pulses, { level, index, filter });
    },
    snippets: (query) =>
      cutSnippets(
        card,
        query.wholeNumbers("millis", Math.ceil(card.durationSeconds * 1000), MAX_SNIPPETS),
      ),
    stages: (query) =>
      traceStages(card, firmwareModule(), {
        detector: query.choice(
          "detector",
          DETECTORS.map(({ name }) => name),
        ),
        lead: query.wholeNumber("lead", 0, card.leads.length - 1),
        startSeconds: query.wholeNumber("start", 0, Math.floor(card.durationSeconds)),
        seconds: query.wholeNumber("seconds", 1, MAX_STAGE_SECONDS),
      }),
  };
  return new Map(
    Object.entries(answers).map(([name, answer]) => [
      `/api/${name}`,
      async (query) => json(await answer(query)),
    ]),
  );
}
