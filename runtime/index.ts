// What emitted code imports. Nothing here has an effect until it is used, so a bundler keeps only that.

export * from "./symbols/calls.ts";
export * from "./symbols/dereference.ts";
export * from "./symbols/frames.ts";
export * from "./symbols/glob.ts";
export * from "./symbols/glob-assignment.ts";
export * from "./symbols/inheritance.ts";
export * from "./symbols/local.ts";
export * from "./symbols/methods.ts";
export * from "./symbols/stash.ts";
export * from "./symbols/subs.ts";
export * from "./values/array.ts";
export * from "./values/code.ts";
export * from "./values/convert.ts";
export * from "./values/dual.ts";
export * from "./values/elements.ts";
export * from "./values/errors.ts";
export * from "./values/hash.ts";
export * from "./values/lifetime.ts";
export * from "./values/lists.ts";
export * from "./values/scalar.ts";
export * from "./values/shape.ts";
export * from "./values/text.ts";
export * from "./values/value.ts";
export * from "./values/warnings.ts";
