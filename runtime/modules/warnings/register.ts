import { setVersion, wordsOf } from "../../native/pragma.ts";
import { registerCategories, warningsPackage } from "../../predefined/warnings.ts";
import { requireNative } from "../../program/require.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { site } from "../../values/site.ts";
import loadWarnings from "../warnings.ts";

export default function load(): void {
  requireNative("warnings.pm", loadWarnings);
  warningsPackage();
  setVersion("warnings::register", "1.04");
  defineNatives("warnings::register", {
    import([, ...names]) {
      const home = site.pragmas.package;
      registerCategories([home, ...wordsOf(names).map((name) => `${home}::${name}`)]);
    },
  });
}
