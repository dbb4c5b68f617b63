import { defineNatives } from "../symbols/subs.ts";

/** Programs tell a full perl, which has the modules written in C, from miniperl by this sub. There is nothing to boot. */
export function dynaLoaderPackage(): void {
  defineNatives("DynaLoader", { boot_DynaLoader: () => true });
}
