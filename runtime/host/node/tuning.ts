const FLAGS = [
  // Emitted code is made of calls of small functions, many more than V8 inlines by default.
  "--max-inlined-bytecode-size-cumulative=4000",
  "--max-inlined-bytecode-size-absolute=8000",
  // The few places that count references see every class of value, where V8 would give up after four.
  "--max-valid-polymorphic-map-count=20",
  // With a high limit on its size, the heap would grow fourfold between collections.
  "--heap-growing-percent=50",
  // Once a program has built one lasting structure, the passing ones that the same code builds would be born old.
  "--no-allocation-site-pretenuring",
];

/** Suits V8 to a program that may run long. Code caches made under other flags no longer load afterwards. */
export function tuneEngine(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS.join(" "));
}
