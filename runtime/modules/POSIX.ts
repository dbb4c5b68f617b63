import { declareExports, exportSymbols } from "../native/exporting.ts";
import { refuseOtherMacros } from "../native/foreign-constants.ts";
import { defineBuiltIns } from "../native/posix/built-ins.ts";
import { catalogue } from "../native/posix/constants.ts";
import { defineDescriptors } from "../native/posix/descriptors.ts";
import { defineMathematics } from "../native/posix/mathematics.ts";
import { defineNumeralReaders } from "../native/posix/numerals.ts";
import { defineSessions } from "../native/posix/sessions.ts";
import { defineSignals } from "../native/posix/signals.ts";
import { defineSystem } from "../native/posix/system.ts";
import { defineTime } from "../native/posix/time.ts";
import { glob } from "../symbols/stash.ts";
import { defineConstants, defineNatives, defineSub } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";

/** Perl's POSIX has these, but a JavaScript host has no such call. The other missing functions die in perl too. */
const BEYOND_THE_HOST = /^(?:fesetround|(?:tc|cf)[a-z]+|\w+payload\w*|issignaling|\w+dir)$/;

function complaint(name: string): string {
  if (name === "tmpnam") return "Unimplemented: POSIX::tmpnam(): use File::Temp instead";
  if (/^_?[A-Z]/.test(name)) return `Your vendor has not defined POSIX macro ${name}, used`;
  return BEYOND_THE_HOST.test(name)
    ? `POSIX::${name} not implemented on this architecture`
    : `Unimplemented: POSIX::${name}(): C-specific, stopped`;
}

export default function load(): void {
  const { constants, ...exports } = catalogue();
  defineConstants("POSIX", constants);
  defineMathematics();
  defineNumeralReaders();
  defineTime();
  defineSignals();
  defineDescriptors();
  defineSystem();
  defineSessions();
  defineBuiltIns();
  defineNatives("POSIX::Termios", { new: () => fail("POSIX::Termios not implemented on this architecture") });
  for (const name of [...exports.byDefault, ...exports.onRequest]) {
    if (glob(`POSIX::${name}`).slots.code) continue;
    // As in perl, the functions are only declared, so that a program may have its own with any prototype.
    if (!/^_?[A-Z]/.test(name)) defineSub({ name: `POSIX::${name}` });
    else defineSub({ name: `POSIX::${name}`, prototype: "" }, () => fail(complaint(name)));
  }
  refuseOtherMacros("POSIX", "\n", complaint);
  declareExports("POSIX", { ...exports, version: "2.03" });
  defineNatives("POSIX", {
    // A tag may be written without its colon.
    import: ([, ...list]) =>
      exportSymbols(
        "POSIX",
        site.pragmas.package,
        list.map((word) => toCharacters(word).replace(/^\w+_h$/, ":$&")),
      ),
  });
}
