// What a board has measured about itself. The firmware only passes it on to the card.

import { fields, note } from "./card/timeline";
import { Setting, Status } from "./contract/abi";
import { ClockField, NoteKind, SelfTestField } from "./contract/card";
import * as settings from "./settings";

export function noteClock(now: i32, lagMillis: i32): Status {
  fields.set(ClockField.Periods, now - settings.get(Setting.FirstPeriod));
  fields.set(ClockField.LagMillis, lagMillis);
  note(NoteKind.Clock, now, ClockField.LagMillis + 1);
  return Status.Ok;
}

export function noteSelfTest(
  now: i32,
  lead: i32,
  chip: i32,
  channel: i32,
  gainPermille: i32,
  noiseNanovolts: i32,
  usualNoiseNanovolts: i32,
): Status {
  if (<u32>lead >= <u32>settings.leads) return Status.OutOfRange;
  fields.set(SelfTestField.Lead, lead);
  fields.set(SelfTestField.Chip, chip);
  fields.set(SelfTestField.Channel, channel);
  fields.set(SelfTestField.GainPermille, gainPermille);
  fields.set(SelfTestField.NoiseNanovolts, noiseNanovolts);
  fields.set(SelfTestField.UsualNoiseNanovolts, usualNoiseNanovolts);
  note(NoteKind.SelfTest, now, SelfTestField.UsualNoiseNanovolts + 1);
  return Status.Ok;
}
