// A web server for one user on this machine: a fixed table of routes, and nothing else.

import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { EnvironmentError } from "../../../base/errors.js";
import { causeOf } from "../../../base/node/files.js";
import { CONTENT_POLICY, TOKEN_HEADER } from "../policy.js";
import { BadRequest, Query } from "./query.js";

export interface Reply {
  readonly type: string;
  readonly body: string | Uint8Array;
  /** In place of the pages' content security policy. */
  readonly policy?: string;
}

/** By exact path. No part of a request is ever used as a file's name. */
export type Routes = ReadonlyMap<string, (query: Query) => Reply | Promise<Reply>>;

/** The routes that take a `POST`, from the server's own page only. */
export interface Writes {
  /** A secret that the page is told, and that no other site can read. */
  readonly token: string;
  readonly maxBytes: number;
  readonly routes: ReadonlyMap<string, (body: string) => Reply>;
}

export interface Server {
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";

const HEADERS = {
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  // A patient's signal must not stay in the browser's cache, and the port may serve another card next.
  "Cache-Control": "no-store",
};

const plain = (body: string): Reply => ({ type: "text/plain; charset=utf-8", body: `${body}\n` });

export const json = (value: unknown): Reply => ({
  type: "application/json",
  body: JSON.stringify(value),
});

/** A foreign page can point its own name at this machine, but cannot change the name it sends. */
function isOwnHost({ headers, socket }: IncomingMessage): boolean {
  const parts = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(headers.host ?? "");
  return parts !== null && Number(parts[1] ?? 80) === socket.localPort;
}

function isOwnPage({ headers }: IncomingMessage, token: string): boolean {
  const [given, own] = [String(headers[TOKEN_HEADER] ?? ""), token].map((text) =>
    Buffer.from(text),
  );
  const hasToken = given.length === own.length && timingSafeEqual(given, own);
  return hasToken && headers.origin === `http://${headers.host}`;
}

/** What is past the limit is read but not kept, so that the sender still gets its answer. */
async function bodyOf(request: IncomingMessage, maxBytes: number): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request) {
    bytes += chunk.length;
    if (bytes <= maxBytes) chunks.push(chunk);
  }
  return bytes <= maxBytes ? Buffer.concat(chunks).toString() : undefined;
}

type Answer = [status: number, Reply];

async function answer(request: IncomingMessage, routes: Routes, writes?: Writes): Promise<Answer> {
  if (!isOwnHost(request)) return [403, plain(`Only ${LOOPBACK} and localhost are served.`)];
  const [path, ...search] = (request.url ?? "").split("?");
  const write = writes?.routes.get(path);
  const method = write ? "POST" : "GET";
  if (request.method !== method) return [405, plain(`Only ${method} is served here.`)];
  if (writes && write) {
    if (!isOwnPage(request, writes.token))
      return [403, plain("Only the viewer's own page may change the review.")];
    const body = await bodyOf(request, writes.maxBytes);
    if (body === undefined) return [413, plain(`A change has at most ${writes.maxBytes} bytes.`)];
    return [200, write(body)];
  }
  const route = routes.get(path);
  if (!route) return [404, plain("There is no such page.")];
  return [200, await route(new Query(search.join("?")))];
}

function refusal(error: Error): Answer {
  return [error instanceof BadRequest ? error.status : 500, plain(error.message)];
}

/** Port 0 takes any free one. */
export async function serve(routes: Routes, port: number, writes?: Writes): Promise<Server> {
  const server = createServer(async (request: IncomingMessage, response: ServerResponse) => {
    const [status, reply] = await answer(request, routes, writes).catch(refusal);
    const { type, body, policy = CONTENT_POLICY } = reply;
    response.writeHead(status, {
      ...HEADERS,
      "Content-Security-Policy": `${policy}; frame-ancestors 'none'`,
      "Content-Type": type,
      Allow: writes?.routes.has(request.url ?? "") ? "POST" : "GET",
    });
    response.end(body);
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
