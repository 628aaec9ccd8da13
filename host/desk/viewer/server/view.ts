// Starts the server of the viewer or of the live simulator.

import { randomUUID } from "node:crypto";
import { openFile } from "../../../base/node/files.js";
import { Card } from "../../../card/card.js";
import type { AnalysisOptions } from "../../analysis/analyse.js";
import { pageRoutes } from "../../web/server/page-routes.js";
import { type Server, serve } from "../../web/server/server.js";
import { cardRoutes } from "./card-routes.js";
import { Desk } from "./desk.js";
import { reportRoutes, reviewWrites } from "./review-routes.js";
import { ReviewStore } from "./review-store.js";

export function serveSimulator(port: number): Promise<Server> {
  return serve(pageRoutes("simulator"), port);
}

export async function serveViewer(
  path: string,
  reviewPath: string,
  port: number,
  options: AnalysisOptions,
): Promise<Server> {
  const page = pageRoutes("viewer");
  const card = new Card(openFile(path));
  const store = new ReviewStore(reviewPath, card);
  const desk = new Desk(card, store, options);
  const token = randomUUID();
  const routes = new Map([...page, ...cardRoutes(card, desk, token), ...reportRoutes(desk)]);
  try {
    const { url, close } = await serve(routes, port, reviewWrites(store, desk, token));
    return { url, close: () => close().finally(() => desk.close()) };
  } catch (error) {
    await desk.close();
    throw error;
  }
}
