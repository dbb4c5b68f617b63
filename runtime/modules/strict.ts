import { definePragma, wordsOf } from "../native/pragma.ts";
import { setHints } from "../program/compiling.ts";
import { STRICTURES } from "../program/perl-version.ts";
import { defineNatives } from "../symbols/subs.ts";
import { fail } from "../values/errors.ts";

function bitsOf(tags: string[], kind: "bit" | "explicit"): number {
  const unknown = tags.filter((tag) => !Object.hasOwn(STRICTURES, tag));
  if (unknown.length > 0) fail(`Unknown 'strict' tag(s) '${unknown.join(" ")}'`);
  return tags.reduce((bits, tag) => bits | STRICTURES[tag][kind], 0);
}

export default function load(): void {
  definePragma("strict", "1.12", (words, on) => {
    const tags = words.length > 0 ? words : Object.keys(STRICTURES);
    setHints(bitsOf(tags, "bit"), on);
    setHints(bitsOf(tags, "explicit"), true);
  });
  defineNatives("strict", { bits: (tags) => bitsOf(wordsOf(tags), "bit") });
}
