import type { Builtins } from "./declaration.ts";

export const patterns: Builtins = {
  pos: { prototype: ";\\[$*]", result: "plain" },
  split: { syntax: ";$$$", context: true },
  study: { prototype: "_" },
};
