// A web server for one user on this machine: a fixed table of routes, and nothing else.

import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { EnvironmentError } from "../../../base/errors.js";
import { causeOf } from "../../../base/node/files.js";
import { CONTENT_POLICY } from "../policy.js";
import { BadRequest, Query } from "./query.js";

export interface Reply {
  readonly type: string;
  readonly body: string | Uint8Array;
}

/** By exact path. No part of a request is ever used as a file's name. */
export type Routes = ReadonlyMap<string, (query: Query) => Reply | Promise<Reply>>;

export interface Server {
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";

const HEADERS = {
  "Content-Security-Policy": `${CONTENT_POLICY}; frame-ancestors 'none'`,
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  // A patient's signal must not stay in the browser's cache, and the port may serve another card next.
  "Cache-Control": "no-store",
};

const plain = (body: string): Reply => ({ type: "text/plain; charset=utf-8", body: `${body}\n` });

/** A foreign page can point its own name at this machine, but cannot change the name it sends. */
function isOwnHost({ headers, socket }: IncomingMessage): boolean {
  const parts = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(headers.host ?? "");
  return parts !== null && Number(parts[1] ?? 80) === socket.localPort;
}

async function answer(request: IncomingMessage, routes: Routes): Promise<[number, Reply]> {
  if (!isOwnHost(request)) return [403, plain(`Only ${LOOPBACK} and localhost are served.`)];
  if (request.method !== "GET") return [405, plain("Only GET is served.")];
  const [path, ...search] = (request.url ?? "").split("?");
  const route = routes.get(path);
  if (!route) return [404, plain("There is no such page.")];
  try {
    return [200, await route(new Query(search.join("?")))];
  } catch (error) {
    return [error instanceof BadRequest ? 400 : 500, plain((error as Error).message)];
  }
}

/** Port 0 takes any free one. */
export async function serve(routes: Routes, port: number): Promise<Server> {
  const server = createServer(async (request: IncomingMessage, response: ServerResponse) => {
    const [status, { type, body }] = await answer(request, routes);
    response.writeHead(status, { ...HEADERS, Allow: "GET", "Content-Type": type }).end(body);
  });
  // A client that is slow to notice an idle connection close would send its next request into it.
  server.keepAliveTimeout = 0;
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const cause = isTaken ? "it is in use" : causeOf(error);
    throw new EnvironmentError(`port ${port}: ${cause}; leave out --port to take a free one`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
