import { setVersion, wordsOf } from "../native/pragma.ts";
import { requireFile } from "../program/require.ts";
import { parentList } from "../symbols/inheritance.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";

export default function load(): void {
  setVersion("parent", "0.238");
  defineNatives("parent", {
    import([, ...list]) {
      const heir = site.pragmas.package;
      const parents = wordsOf(list);
      if (parents[0] === "-norequire") parents.shift();
      else for (const name of parents) requireFile(textFrom(`${name.replace(/::|'/g, "/")}.pm`));
      parentList(glob(`${heir}::ISA`)).append(parents.map(textFrom));
    },
  });
}
