import { setVersion } from "../native/pragma.ts";
import { mroPackage, setOrder } from "../predefined/mro.ts";
import { stashNamed } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { site } from "../values/site.ts";

export default function load(): void {
  mroPackage();
  setVersion("mro", "1.26");
  defineNatives("mro", { import: ([, order]) => setOrder(stashNamed(site.pragmas.package), order || "dfs") });
}
