// Joins what two tabs wrote in the form at the same time.

import { isSame } from "../../../../base/lists.js";
import type { Details } from "../../../analysis/review/format.js";

export type Diary = NonNullable<Details["diary"]>;

/** Where two tabs wrote in one field, both texts are kept. */
function mergeText(were = "", mine = "", theirs = "", between = " / "): string {
  if (mine === were || mine === theirs) return theirs;
  return theirs === were || theirs === "" ? mine : `${theirs}${between}${mine}`;
}

export function merge(were: Details, mine: Details, theirs: Details): Details {
  const has = (diary: Diary | undefined, entry: Diary[number]): boolean =>
    diary?.some((other) => isSame(other, entry)) ?? false;
  const patientOf = (key: string): string[] =>
    [were, mine, theirs].map(({ patient }) => String(patient?.[key] ?? ""));
  return {
    indication: mergeText(were.indication, mine.indication, theirs.indication),
    reviewer: mergeText(were.reviewer, mine.reviewer, theirs.reviewer),
    conclusion: mergeText(were.conclusion, mine.conclusion, theirs.conclusion, "\n\n"),
    patient: {
      ...theirs.patient,
      ...Object.fromEntries(
        Object.keys(mine.patient ?? {}).map((key) => [key, mergeText(...patientOf(key))]),
      ),
    },
    diary: [
      ...(theirs.diary ?? []).filter((entry) => has(mine.diary, entry) || !has(were.diary, entry)),
      ...(mine.diary ?? []).filter((entry) => !has(were.diary, entry) && !has(theirs.diary, entry)),
    ],
  };
}
