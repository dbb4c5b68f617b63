import { lifetimeNotes, type Referent, type ReferentNotes } from "../values/referent.ts";

/** Objects with a destructor that has not run, oldest first. Each notes its place, and leaves a gap when it goes. */
let mortals: (Referent | undefined)[] = [];
let gaps = 0;

export function addMortal(object: Referent): void {
  object.notes ??= lifetimeNotes();
  object.notes.mortal ??= mortals.push(object) - 1;
}

export function removeMortal({ notes }: Referent): void {
  if (notes?.mortal === undefined) return;
  mortals[notes.mortal] = undefined;
  notes.mortal = undefined;
  gaps++;
  for (; gaps > 0 && mortals[mortals.length - 1] === undefined; gaps--) mortals.pop();
  if (gaps > 256 + mortals.length / 2) closeGaps();
}

function closeGaps(): void {
  const remaining = mortals.filter((object) => object !== undefined);
  for (const [place, { notes }] of remaining.entries()) (notes as ReferentNotes).mortal = place;
  mortals = remaining;
  gaps = 0;
}

/** Takes each object off the list and hands it over, unless it goes of itself first. Those made meanwhile follow. */
export function drainMortals(action: (object: Referent) => void): void {
  for (closeGaps(); mortals.length > 0; closeGaps()) {
    for (const object of mortals.slice()) {
      if (object?.notes?.mortal === undefined) continue;
      removeMortal(object);
      action(object);
    }
  }
}
