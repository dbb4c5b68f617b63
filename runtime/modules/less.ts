import { definePragma, wordsOf } from "../native/pragma.ts";
import { callerFrame } from "../ops/caller.ts";
import { compiling, setHint } from "../program/compiling.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import type { Pragmas } from "../values/site.ts";
import { LIST } from "../values/value.ts";

function tagsIn(pragmas: Pragmas | undefined): string[] {
  return toCharacters(pragmas?.hintHash?.get("less") ?? "").match(/\S+/g) ?? [];
}

export default function load(): void {
  definePragma("less", "0.03", (words, on) => {
    const before = tagsIn(compiling.pragmas);
    const tags = on
      ? [...new Set([...before, ...(words.length > 0 ? words : ["please"])])]
      : before.filter((tag) => words.length > 0 && !words.includes(tag));
    setHint("less", tags.join(" ") || null);
  });
  defineNatives("less", {
    stash_name: ([name]) => name,
    of([, ...asked], context) {
      const tags = tagsIn(callerFrame(0)?.pragmas);
      if (asked.length > 0) return wordsOf(asked).some((tag) => tags.includes(tag));
      return context === LIST ? tags : tags.length;
    },
  });
}
