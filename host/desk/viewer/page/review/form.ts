// The words of a review: the patient, the diary and the conclusion. They are saved as they are typed.

import { isSame } from "../../../../base/lists.js";
import type { Details } from "../../../analysis/review/format.js";
import { formatClock, parseClock } from "../../../drawing/time.js";
import { byId, element, showProblem } from "../../../web/page/dom.js";
import { ask, ServerError } from "../api.js";
import type { Viewer } from "../viewer.js";
import { type Diary, merge } from "./merge.js";
import type { Session } from "./session.js";

const TYPING_MILLIS = 300;
const CONFLICT = 409;
const TEXTS = ["indication", "reviewer", "conclusion"] as const;
const PATIENT_KEYS = ["name", "id", "born", "sex"];

const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

export class Form {
  /** As the server had them when the form was filled or last saved. */
  private were: Details = {};
  private diary: Diary = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private saving = Promise.resolve();
  /** Whether the form holds words that the server lacks. */
  isDirty = false;

  constructor(
    private readonly viewer: Viewer,
    private readonly session: Session,
  ) {
    for (const id of [...TEXTS, ...PATIENT_KEYS.map((key) => `patient-${key}`)])
      field(id).oninput = () => this.saveSoon();
    byId("diary-add").onclick = () => this.addSymptom();
    for (const id of ["diary-time", "diary-symptom"])
      field(id).onkeydown = ({ key }) => {
        if (key === "Enter") this.addSymptom();
      };
  }

  draw(): void {
    const details = this.session.state?.details;
    if (!details || this.isDirty || isSame(details, this.were)) return;
    this.were = details;
    this.fill(details);
  }

  save(): Promise<void> {
    clearTimeout(this.timer);
    this.saving = this.saving
      .then(() => this.send())
      .catch(showProblem)
      .finally(this.viewer.redraw);
    return this.saving;
  }

  private saveSoon(): void {
    this.isDirty = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), TYPING_MILLIS);
    this.viewer.redraw();
  }

  private async send(): Promise<void> {
    const typed = this.read();
    const keys = (Object.keys(typed) as (keyof Details)[]).filter(
      (key) => !isSame(typed[key], this.were[key]),
    );
    const pick = (details: Details): Details =>
      Object.fromEntries(keys.map((key) => [key, details[key]]));
    try {
      if (keys.length > 0) await this.session.describe(pick(typed), pick(this.were));
      this.were = { ...this.were, ...pick(typed) };
      this.isDirty = !isSame(this.read(), typed);
    } catch (error) {
      if (!(error instanceof ServerError && error.status === CONFLICT)) throw error;
      const theirs = (await ask("progress")).review.details;
      this.fill(merge(this.were, this.read(), theirs));
      this.were = theirs;
      await this.send();
      showProblem(`${error.message} Both versions are kept: look them over.`);
    }
  }

  /** What is empty and always was is left out. */
  private read(): Details {
    const { were, diary } = this;
    const patient = { ...were.patient };
    for (const key of PATIENT_KEYS) {
      const { value } = field(`patient-${key}`);
      if (value !== String(patient[key] ?? "")) patient[key] = value;
    }
    const texts = TEXTS.filter((key) => field(key).value !== "" || key in were);
    return {
      ...Object.fromEntries(texts.map((key) => [key, field(key).value])),
      ...(Object.keys(patient).length > 0 && { patient }),
      ...((diary.length > 0 || were.diary) && { diary }),
    };
  }

  private fill(details: Details): void {
    const set = (id: string, text: string): void => {
      if (field(id).value !== text) field(id).value = text;
    };
    for (const key of TEXTS) set(key, details[key] ?? "");
    for (const key of PATIENT_KEYS) set(`patient-${key}`, String(details.patient?.[key] ?? ""));
    this.showDiary(details.diary ?? []);
  }

  private addSymptom(): void {
    const [time, symptom] = [field("diary-time"), field("diary-symptom")];
    const { label, durationSeconds } = this.viewer.facts;
    const seconds = time.value.includes(":") ? parseClock(time.value, label.startTime) : undefined;
    time.ariaInvalid = String(seconds === undefined);
    symptom.ariaInvalid = String(symptom.value.trim() === "");
    if (seconds === undefined) {
      const [from, to] = [0, durationSeconds].map((at) => formatClock(at, label));
      showProblem(`Give the symptom's time by the clock. The record runs from ${from} to ${to}.`);
    }
    if (seconds === undefined || symptom.value.trim() === "") return;
    this.changeDiary([...this.diary, { time: time.value.trim(), symptom: symptom.value.trim() }]);
    [time.value, symptom.value] = ["", ""];
    time.focus();
  }

  private changeDiary(diary: Diary): void {
    this.showDiary(diary);
    this.saveSoon();
  }

  private showDiary(diary: Diary): void {
    this.diary = diary;
    const rows = diary.map((entry) => {
      const seconds = parseClock(entry.time, this.viewer.facts.label.startTime) ?? 0;
      const remove = (): void => this.changeDiary(this.diary.filter((other) => other !== entry));
      return momentRow(entry.time, entry.symptom, () => this.viewer.goTo(seconds, "signal"), [
        "Remove",
        remove,
      ]);
    });
    byId("diary").replaceChildren(...rows);
  }
}

/** A row of a list: a time that leads to the paper, some words, and a button that takes it away. */
export function momentRow(
  time: string,
  words: string,
  show: () => void,
  [verb, remove]: [string, () => void],
): HTMLElement {
  return element(
    "li",
    {},
    element(
      "button",
      { type: "button", className: "link", title: "Show on the paper", onclick: show },
      time,
    ),
    element("span", {}, words),
    element("button", { type: "button", onclick: remove }, verb),
  );
}
