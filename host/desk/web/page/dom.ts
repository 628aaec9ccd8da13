// The little that the pages need beyond the DOM itself. Text only ever goes in as text.

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves equal text alone, so that a selection in it lasts and a screen reader stays quiet. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Fills a list of choices, each a value and its title, and reports the user's choice. */
export function offer(
  id: string,
  choices: readonly (readonly [string | number, string])[],
  onChoose: (value: string) => void,
): HTMLSelectElement {
  const select = byId<HTMLSelectElement>(id);
  select.replaceChildren(...choices.map(([value, title]) => new Option(title, String(value))));
  select.onchange = () => onChoose(select.value);
  return select;
}

/** Returns a function that has `draw` run once at the next frame, however often it is called. */
export function oncePerFrame(draw: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      draw();
    });
  };
}

/**
 * Runs the action of a key, by its `KeyboardEvent.key`, unless the focused control needs the key.
 * Of several sets of actions, the first that is active and knows the key has it.
 */
export function onKeys(
  actions: Record<string, (event: KeyboardEvent) => void>,
  isActive = (): boolean => true,
): void {
  // A list or a slider that was set with the mouse gives the keys back to the page.
  let isPointing = false;
  addEventListener("pointerdown", () => {
    isPointing = true;
  });
  addEventListener("change", ({ target }) => isPointing && (target as HTMLElement).blur());
  addEventListener("keydown", (event) => {
    isPointing = false;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    // A slider needs only the keys that move it, and a button only those that press it.
    const inputs = key.length === 1 ? "input:not([type=range])" : "input";
    const owners = `${inputs}, select, textarea${key === " " || key === "Enter" ? ", button, summary, a" : ""}`;
    const isTaken = (event.target as Element).closest?.(owners);
    if (isTaken || event.ctrlKey || event.metaKey || event.altKey || !actions[key]) return;
    if (event.defaultPrevented || !isActive()) return;
    event.preventDefault();
    actions[key](event);
  });
}

/** Scrolls only the list: on a phone, `scrollIntoView` would take the signal out of sight. */
export function reveal(list: HTMLElement, item: HTMLElement | undefined): void {
  if (!item) return;
  const top = item.getBoundingClientRect().top - list.getBoundingClientRect().top;
  const room = list.clientHeight - item.offsetHeight;
  if (top < 0 || top > room) list.scrollTop += top - room / 2;
}

/** Shows a message in the page's alert, or with none hides it. */
export function showProblem(problem?: unknown): void {
  setText("problem", problem instanceof Error ? problem.message : String(problem ?? ""));
}

export function formatCount(count: number): string {
  return count.toLocaleString("en-GB");
}
