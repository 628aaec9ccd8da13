// Starts the server of the viewer or of the live simulator.

import { openFile } from "../../../base/node/files.js";
import { Card } from "../../../card/card.js";
import type { AnalysisOptions } from "../../analysis/analyse.js";
import { pageRoutes } from "../../web/server/page-routes.js";
import { type Server, serve } from "../../web/server/server.js";
import { cardRoutes } from "./card-routes.js";
import { Desk } from "./desk.js";

export function serveSimulator(port: number): Promise<Server> {
  return serve(pageRoutes("simulator"), port);
}

export async function serveViewer(
  path: string,
  port: number,
  options: AnalysisOptions,
): Promise<Server> {
  const page = pageRoutes("viewer");
  const card = new Card(openFile(path));
  const desk = new Desk(card, options);
  try {
    const { url, close } = await serve(new Map([...page, ...cardRoutes(card, desk)]), port);
    return { url, close: () => close().finally(() => desk.close()) };
  } catch (error) {
    await desk.close();
    throw error;
  }
}
