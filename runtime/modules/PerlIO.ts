import { setVersion } from "../native/pragma.ts";
import { definePerlIO } from "../predefined/perlio.ts";
import { defineConstants } from "../symbols/subs.ts";

export default function load(): void {
  setVersion("PerlIO", "1.12");
  definePerlIO();
  defineConstants("PerlIO", { F_UTF8: 0x8000 });
}
