// Which records are of one patient, and which patients the network never learns from.

import { basename, dirname, resolve } from "node:path";
import { Random } from "../../host/base/random.js";
import { referenceOf } from "./references.js";

/** This share of each database's patients is held out. The draw has a seed of its own, for good. */
const HELD_OUT = { share: 0.3, seed: 2026 };
/** Challenge 2017's first 2,000 records are held out whole, and so are the paced bedside patients. */
const ALWAYS_HELD_OUT =
  /^cinc2017\/|^alarms\/(a429|a639|a715|a807|b285|b495|b497|b553|b757|b841|f493|t689|t707|v329|v585|v615)l$/;
/** The AF Termination Database does not say which of its records share a patient. */
const NEVER_HELD_OUT = /^(cinc2017-more|aftdb)\//;

export function databaseOf(record: string): string {
  return basename(dirname(resolve(record)));
}

/** The same for all records of one person, whichever database holds them. */
export function patientOf(record: string): string {
  return (
    `${databaseOf(record)}/${referenceOf(record)?.patient ?? basename(record)}`
      // The noise stress records, and the QT Database's excerpts, come from other databases.
      .replace(/^nstdb\/(\d+)e.*/, "mitdb/$1")
      .replace(/^qtdb\/sel(e\d+)$/, "edb/$1")
      .replace(/^qtdb\/sel([12]\d\d)$/, "mitdb/$1")
      .replace(/^qtdb\/sel(8\d\d)$/, "svdb/$1")
      .replace(/^(paced-icu|challenge2015)\//, "alarms/")
      .replace(/^cpsc2019-more\//, "cpsc2019/")
      // Records 201 and 202 are from one tape.
      .replace(/^mitdb\/202$/, "mitdb/201")
      // And these two hold one arrest.
      .replace(/^vfdb\/605$/, "vfdb/425")
      .replace(/^(cpsc2021\/data_\d+)_\d+$/, "$1")
  );
}

/** From 0 up to 1. It depends on the patient and the seed alone. */
export function lotOf(record: string, seed: number): number {
  let hash = 0;
  for (const letter of patientOf(record)) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0;
  return new Random(seed, hash).uniform();
}

export function isHeldOut(record: string): boolean {
  const patient = patientOf(record);
  if (NEVER_HELD_OUT.test(patient)) return false;
  return ALWAYS_HELD_OUT.test(patient) || lotOf(record, HELD_OUT.seed) < HELD_OUT.share;
}
