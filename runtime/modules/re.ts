import { definePragma } from "../native/pragma.ts";
import { warnAlways } from "../native/pragma-warnings.ts";
import { compiling, setHint, setHints } from "../program/compiling.ts";
import { defineRe } from "../regex/functions.ts";
import { assignGlob } from "../symbols/glob-assignment.ts";
import { glob } from "../symbols/stash.ts";
import { toCharacters } from "../values/convert.ts";
import { HINT_RE_EVAL } from "../values/site.ts";

const HINT_RE_TAINT = 0x100000;
const FUNCTIONS = ["is_regexp", "regexp_pattern", "regname", "regnames", "regnames_count"];
/** These ask perl to describe its own engine at work, or to warn of more, and change no result. */
const DIAGNOSTICS = ["debug", "debugcolor", "strict"];

/** `$^H{reflags}` holds the letters that the parser adds to every pattern. */
function changeFlags(letters: string, on: boolean): void {
  let flags = toCharacters(compiling.pragmas.hintHash?.get("reflags") ?? "");
  for (const [flag] of letters.matchAll(/aa|xx|./gs)) {
    if (!/[adlumsixnp]/.test(flag)) {
      warnAlways(`Unknown regular expression flag "${flag}"`);
      return;
    }
    const kin = /[adlu]/.test(flag) ? /[adlu]+/ : new RegExp(`${flag[0]}+`);
    if (on) flags = flags.replace(kin, "") + flag;
    else if (flag[0] === "x" || kin.exec(flags)?.[0] === flag) flags = flags.replace(kin, "");
  }
  setHint("reflags", flags || null);
}

function apply(words: string[], on: boolean): void {
  for (const word of words) {
    if (word === "Debug" || word === "Debugcolor") return;
    if (word === "eval" || word === "taint") setHints(word === "eval" ? HINT_RE_EVAL : HINT_RE_TAINT, on);
    else if (word.startsWith("/")) changeFlags(word.slice(1), on);
    else if (FUNCTIONS.includes(word))
      assignGlob(glob(`${compiling.pragmas.package}::${word}`), glob(`re::${word}`).slots.code);
    else if (!DIAGNOSTICS.includes(word))
      warnAlways(`Unknown "re" subpragma '${word}' (known ones are: 'debug', 'debugcolor', 'eval', 'taint')`);
  }
}

export default function load(): void {
  if (!glob("re::is_regexp").slots.code) defineRe();
  glob("re::EXPORT_OK").array.assign([...FUNCTIONS]);
  definePragma("re", "0.43", apply);
}
