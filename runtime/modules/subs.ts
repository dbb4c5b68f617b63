import { importSlot, slotOf } from "../native/importing.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { site } from "../values/site.ts";

export default function load(): void {
  setVersion("subs", "1.04");
  defineNatives("subs", {
    import([, ...names]) {
      for (const name of wordsOf(names)) {
        const symbol = glob(`${site.pragmas.package}::${name}`);
        importSlot(symbol, slotOf(symbol, "&"));
      }
    },
  });
}
