import { freeing, release } from "../values/lifetime.ts";
import type { Item } from "../values/value.ts";

// A program that could not tell when things are freed counted none of its variables, so nothing may be freed while it runs.

export { resumeAt as onLine } from "../values/lifetime.ts";

export function setFreeing(enabled: boolean): void {
  freeing.suspended = !enabled;
}

/** Frees the handle of a variable that is known to be its only holder. */
export function releaseAnyway(item: Item): void {
  freeing.suspended = false;
  try {
    release(item);
  } finally {
    freeing.suspended = true;
  }
}
