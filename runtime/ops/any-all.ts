import { isTrue } from "../values/convert.ts";
import { freeTemporaries } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";
import type { Walk } from "./walks.ts";

/** `any`, which stops at the first item that is true, and `all`, which stops at the first that is false. */
export function searchOver(walk: Walk, test: () => Value, stopsAt: boolean): boolean {
  const { pragmas, line } = site;
  let isFound = false;
  try {
    while (!isFound && walk.next()) {
      isFound = isTrue(test()) === stopsAt;
      freeTemporaries();
    }
  } finally {
    walk.end();
  }
  site.pragmas = pragmas;
  site.line = line;
  return isFound === stopsAt;
}
