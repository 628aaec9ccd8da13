// The routes by which the viewer's page changes its review, and gets the report.

import { z } from "zod";
import { InputError } from "../../../base/errors.js";
import { checked, parseJson } from "../../../base/json.js";
import { detailsSchema, editSchema } from "../../analysis/review/format.js";
import { REPORT_POLICY } from "../../report/report.js";
import { BadRequest } from "../../web/server/query.js";
import { json, type Routes, type Writes } from "../../web/server/server.js";
import { MAX_CHANGE_BYTES } from "../data/protocol.js";
import type { Desk } from "./desk.js";
import type { ReviewStore } from "./review-store.js";

const edits = z.strictObject({ edits: z.array(editSchema).min(1) });
const step = z.strictObject({ direction: z.enum(["undo", "redo"]), revision: z.number() });
const details = z.strictObject({ details: detailsSchema, were: detailsSchema });

export function reviewWrites(store: ReviewStore, desk: Desk, token: string): Writes {
  function route<Schema extends z.ZodType>(
    schema: Schema,
    act: (change: z.output<Schema>) => void,
  ) {
    return (body: string) => {
      let change: z.output<Schema>;
      try {
        change = checked(
          schema,
          parseJson("Not saved", body, "the change"),
          "Not saved",
          "the change",
        );
      } catch (error) {
        throw error instanceof InputError ? new BadRequest(error.message) : error;
      }
      store.takeUpFile();
      act(change);
      void desk.follow();
      return json(store.state);
    };
  }
  const routes = new Map([
    ["/api/edits", route(edits, (change) => store.append(change.edits))],
    ["/api/step", route(step, (change) => store.step(change.direction, change.revision))],
    ["/api/details", route(details, (change) => store.describe(change.details, change.were))],
  ]);
  return { token, maxBytes: MAX_CHANGE_BYTES, routes };
}

export function reportRoutes(desk: Desk): Routes {
  const type = "text/html; charset=utf-8";
  return new Map([
    ["/report.html", async () => ({ type, body: await desk.report(), policy: REPORT_POLICY })],
  ]);
}
