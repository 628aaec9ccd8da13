import { TOKEN_HEADER } from "../../web/policy.js";
import type {
  CardFacts,
  Changes,
  Findings,
  Progress,
  ReviewState,
  Snippets,
  Stages,
  Tile,
} from "../data/protocol.js";

interface Answers {
  card: CardFacts;
  progress: Progress;
  findings: Findings;
  tile: Tile;
  snippets: Snippets;
  stages: Stages;
}

/** Its message is fit to show. It has no status if the server did not answer. */
export class ServerError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

async function request<Answer>(path: string, options?: RequestInit): Promise<Answer> {
  const response = await fetch(path, options).catch(() => {
    throw new ServerError(
      `The server has stopped. Run "holter view" again with --port ${location.port} to go on here.`,
    );
  });
  if (!response.ok) throw new ServerError(await response.text(), response.status);
  return response.json();
}

export function ask<Name extends keyof Answers>(
  name: Name,
  parameters: Record<string, string | number> = {},
): Promise<Answers[Name]> {
  return request(`api/${name}?${new URLSearchParams(parameters as Record<string, string>)}`);
}

export function post<Name extends keyof Changes>(
  name: Name,
  change: Changes[Name],
  token: string,
): Promise<ReviewState> {
  return request(`api/${name}`, {
    method: "POST",
    headers: { [TOKEN_HEADER]: token, "content-type": "application/json" },
    body: JSON.stringify(change),
    // Under the page's own policy, some browsers would send no `Origin`.
    referrerPolicy: "same-origin",
  });
}
