// The live simulator's page: runs the clock, and starts a session for each recording.

import type { Recording } from "../../host/base/recording.js";
import {
  byId,
  element,
  offer,
  onKeys,
  setText,
  showProblem,
} from "../../host/desk/web/page/dom.js";
import { beatLegend } from "../../host/desk/web/page/words.js";
import { listenForFiles, openFiles } from "./file-input.js";
import { Monitor } from "./monitor.js";
import { PatientPanel } from "./patient-panel.js";
import { Readouts } from "./readouts.js";
import { type Equipment, loadEquipment, Session } from "./session.js";

const PACES = [1, 4, 16, 64];
/** A hidden tab gets no frames. When it is shown again, time goes on from where it stood. */
const LONGEST_FRAME_SECONDS = 0.1;

class Simulator {
  private readonly patient = new PatientPanel();
  private readonly readouts = new Readouts();
  private readonly monitor = new Monitor(() => this.draw());
  private session: Session;
  /** The user's recording, while that is what plays. */
  private file: Recording | undefined;
  private pace = 1;
  private isPaused = false;
  private frameMillis = 0;

  constructor(private readonly equipment: Equipment) {
    this.session = this.newSession();
    const paces = PACES.map((pace) => [pace, pace === 1 ? "Real time" : `${pace} × time`] as const);
    offer("pace", paces, (pace) => {
      this.pace = Number(pace);
    });
    const clicks = {
      pause: () => this.setPaused(!this.isPaused),
      press: () => this.session.pressButton(),
      download: () => this.download(),
      restart: () => this.restart(this.file),
      "to-patient": () => this.restart(undefined),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).onclick = action;
    onKeys({ " ": clicks.pause, b: clicks.press });
    listenForFiles((files) => openFiles(files).then((file) => this.restart(file), showProblem));
    requestAnimationFrame((millis) => this.frame(millis));
  }

  private newSession(): Session {
    const session = new Session(this.file ?? this.patient.admit(), this.equipment);
    session.ended.catch(showProblem).then(() => this.draw());
    setText("source", session.recording.name);
    byId("patient").hidden = this.file !== undefined;
    byId("to-patient").hidden = this.file === undefined;
    return session;
  }

  private restart(file: Recording | undefined): void {
    this.session.stop().catch(() => {});
    showProblem();
    this.file = file;
    this.session = this.newSession();
    this.setPaused(false);
  }

  private setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    byId("pause").ariaPressed = String(isPaused);
  }

  /** What was recorded before a failure is still a card, and is given too. */
  private async download(): Promise<void> {
    const { session } = this;
    await session.stop().catch(() => {});
    const href = URL.createObjectURL(new Blob([session.flash.bytes.slice()]));
    element("a", { href, download: "card.img" }).click();
    URL.revokeObjectURL(href);
  }

  private frame(millis: number): void {
    requestAnimationFrame((next) => this.frame(next));
    const seconds = Math.min((millis - this.frameMillis) / 1000, LONGEST_FRAME_SECONDS);
    this.frameMillis = millis;
    if (this.isPaused || !this.session.isRecording) return;
    this.draw();
    this.session.advance(seconds * this.pace);
  }

  private draw(): void {
    const { session } = this;
    this.monitor.draw(session);
    this.readouts.draw(session);
    setText("download", session.isRecording ? "Stop and download" : "Download the card");
    for (const id of ["pause", "press"])
      byId<HTMLButtonElement>(id).disabled = !session.isRecording;
  }
}

byId("legend").append(...beatLegend());
loadEquipment()
  .then((equipment) => new Simulator(equipment))
  .catch(showProblem);
