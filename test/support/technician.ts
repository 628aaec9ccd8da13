// A reader who knows each beat's true label, and looks for the cheapest way to correct the `V`s on
// the page of families. An action is a click or a key; choosing from a list is two.

import { beatlessSpans } from "../../host/desk/analysis/spans";
import { tachogramOf } from "../../host/desk/analysis/tachogram";
import { beatsOf } from "../../host/desk/viewer/data/findings";
import { familiesOf, ORDERS } from "../../host/desk/viewer/page/review/families";
import { confusionOf, pairBeats, talliesOf, withPercentages } from "../../sim/score/ec57/beats";

const RATE_HZ = 1000;

/** Of the whole record, with no time to learn. */
function pairsOf(reference, beats) {
  const marks = beats.map(({ seconds, label }) => ({ seconds, symbol: label }));
  return [...pairBeats(reference, marks, RATE_HZ, 0)];
}

export function ventricularScore(reference, beats) {
  return withPercentages(talliesOf(confusionOf(pairsOf(reference, beats))).ventricular);
}

/** The stretch of `gains` with the greatest sum. */
function bestRange(gains) {
  let best = { gain: 0, from: 0, to: 0 };
  for (let to = 0, from = 0, gain = 0; to < gains.length; to++) {
    if (gain <= 0) [from, gain] = [to, 0];
    gain += gains[to];
    if (gain > best.gain) best = { gain, from, to };
  }
  return best;
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Each way to go on: the families to choose, perhaps an order and beats in them, and the key. */
function* movesOf(findings, reference, presentOrder, lacking) {
  const beats = beatsOf(findings);
  const { rrSeconds } = tachogramOf(beats, beatlessSpans({ events: findings.events, leads: [""] }));
  const pairs = pairsOf(reference, beats).filter(({ test }) => test !== "O");
  const truth = new Map(pairs.map((pair, at) => [beats[at].seconds, pair.reference]));
  for (const key of ["v", "n"]) {
    // A fusion or an unknown beat may be called either.
    const gainOf = ({ seconds }) => ({ V: 1, F: 0, Q: 0 })[truth.get(seconds)] ?? -1;
    const gainsOf = (members) => members.map((member) => (key === "v" ? 1 : -1) * gainOf(member));
    const families = familiesOf(beats, rrSeconds)
      .filter(({ label }) => (label === "V") === (key === "n"))
      .map((family) => ({ ...family, gain: sum(gainsOf(family.members)) }))
      .sort((a, b) => b.gain - a.gain);
    for (let count = 1; families[count - 1]?.gain > 0; count++) {
      const chosen = families.slice(0, count);
      yield { key, families: chosen, gain: sum(chosen.map(({ gain }) => gain)), cost: count + 1 };
    }
    for (const family of families)
      for (const [order, { keyOf }] of Object.entries(ORDERS)) {
        const members = family.members.toSorted((a, b) => keyOf(a) - keyOf(b));
        const { gain, from, to } = bestRange(gainsOf(members));
        const move = { key, families: [family], order };
        const cost = order === presentOrder ? 2 : 4;
        yield {
          ...move,
          gain,
          cost: cost + 2,
          beats: [members[from], members[to]],
          modifier: "Shift",
        };
        const wrong = members.filter((member) => gainsOf([member])[0] > 0).slice(0, lacking[key]);
        yield {
          ...move,
          gain: wrong.length,
          cost: cost + wrong.length,
          beats: wrong,
          modifier: "Control",
        };
      }
  }
}

/** Works until `V` reaches `percent` both ways, and gives the count of actions. */
export async function correctVentricular(page, reference, percent) {
  let [actions, order] = [1, "typicality"];
  await page.keyboard.press("2");
  for (;;) {
    await page.waitForSelector("#facts[aria-busy=false]");
    const findings = await page.evaluate(async () => (await fetch("api/findings")).json());
    const score = ventricularScore(reference, beatsOf(findings));
    const { hits, missed, extra } = score;
    const lacking = {
      v: Math.ceil((percent / 100) * (hits + missed)) - hits,
      n: extra - Math.floor((hits * 100) / percent - hits),
    };
    const [move] = [...movesOf(findings, reference, order, lacking)]
      .filter(({ key, gain }) => lacking[key] > 0 && gain > 0)
      .sort((a, b) => b.gain / b.cost - a.gain / a.cost);
    if (!move) return actions;
    for (const [at, { key }] of move.families.entries())
      await page.click(`[data-family="${key}"]`, { modifiers: at > 0 ? ["Control"] : [] });
    if (move.order && move.order !== order) await page.selectOption("#member-order", move.order);
    order = move.order ?? order;
    for (const [at, { seconds }] of (move.beats ?? []).entries()) {
      const tile = page.locator(`[data-seconds="${seconds}"]`);
      while ((await tile.count()) === 0)
        await page.locator("#members > :last-child").scrollIntoViewIfNeeded();
      await tile.click({ modifiers: at > 0 ? [move.modifier] : [] });
    }
    const before = await page.textContent("#saved");
    await page.keyboard.press(move.key);
    await page.waitForFunction(
      (text) => ![text, "Saving…"].includes(document.getElementById("saved").textContent),
      before,
    );
    actions += move.cost;
  }
}
