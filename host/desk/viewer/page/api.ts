import type { CardFacts, Findings, Progress, Stages, Tile } from "../data/protocol.js";

interface Answers {
  card: CardFacts;
  progress: Progress;
  findings: Findings;
  tile: Tile;
  stages: Stages;
}

/** Asks the server. A failure's message is fit to show. */
export async function ask<Name extends keyof Answers>(
  name: Name,
  parameters: Record<string, string | number> = {},
): Promise<Answers[Name]> {
  const query = new URLSearchParams(parameters as Record<string, string>);
  const response = await fetch(`api/${name}?${query}`).catch(() => {
    throw new Error('The server has stopped. Run "holter view" again to go on.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
