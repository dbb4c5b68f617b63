// What only modules that were built as format 1 import. Nothing else in the runtime uses it, so a new bundle has none of it.

export * from "./decorated-sort.ts";
export * from "./loops.ts";
export * from "./operands.ts";
export * from "./passing.ts";
export * from "./positional.ts";
export * from "./print-pieces.ts";
export * from "./shortcuts.ts";
export { recycle, recycleArray } from "./spare-lists.ts";
export * from "./uncounted.ts";
