/**
 * Emitted code is made of calls of small functions, which V8 must inline many more of than it does by default. And the few
 * places that count references see every class of value, where V8 would give up after four.
 */
const FLAGS = [
  "--max-inlined-bytecode-size-cumulative=2000",

  "--max-valid-polymorphic-map-count=20",
];

/** Suits V8 to a program that may run long. Code caches made under other flags no longer load afterwards. */
export function tuneEngine(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS.join(" "));
}
