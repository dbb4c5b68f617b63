import { definePragma } from "../native/pragma.ts";
import { fail } from "../values/errors.ts";

/** Sorting is always stable, so there is nothing to choose. */
export default function load(): void {
  definePragma("sort", "2.05", (words) => {
    if (words.length === 0) fail("sort pragma requires arguments");
    for (const word of words) if (word !== "stable" && word !== "defaults") fail(`sort: unknown subpragma '${word}'`);
  });
}
