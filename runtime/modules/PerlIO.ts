import { definePerlIO } from "../predefined/perlio.ts";
import { defineConstants } from "../symbols/subs.ts";
import { setVersion } from "./support/pragma.ts";

export default function load(): void {
  setVersion("PerlIO", "1.12");
  definePerlIO();
  defineConstants("PerlIO", { F_UTF8: 0x8000 });
}
