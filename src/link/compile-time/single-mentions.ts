import type { Glob } from "../../../runtime/symbols/glob.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import { CATEGORIES, levelIn } from "../../../runtime/values/warning-categories.ts";

interface Mention {
  pragmas: Pragmas;
  line: number;
}

const ONCE = CATEGORIES.indexOf("once");
const SPECIAL = /^(?:a|b|ISA|VERSION|EXPORT(?:_OK|_FAIL|_TAGS)?|ENV|INC|SIG|ARGV|ARGVOUT|STD(?:IN|OUT|ERR)|DATA)$|::$/;

function isExempt(name: string): boolean {
  // V8 takes a millisecond to look a property up.
  return SPECIAL.test(name) || (/^[\0-\x7f]/.test(name) ? /^[^a-z]/i : /^\P{XIDS}/u).test(name);
}

export class SingleMentions {
  /** Globs that the program has named just once, where that warning was on. */
  private readonly lonely = new Map<Glob, Mention>();

  /** `first` is given for the mention that created the glob, unless it is of a kind that never warns. */
  note(glob: Glob, first: Mention | undefined): void {
    const bits = first?.pragmas.warnings;
    const warns = hooks.forcedWarnings ?? (bits === undefined ? hooks.warnsByDefault : levelIn(bits, ONCE) !== "off");
    if (first && warns && !isExempt(glob.name) && glob.fullName !== "DB::args") this.lonely.set(glob, first);
    else this.lonely.delete(glob);
  }

  /** The warnings that end the compilation of a main program. */
  warnings(): string[] {
    return [...this.lonely]
      .filter(([glob]) => glob.imported === "" && !glob.slots.code && glob.slots.owner === glob)
      .map(
        ([glob, { pragmas, line }]) =>
          `Name "${glob.fullName}" used only once: possible typo at ${pragmas.file} line ${line}.\n`,
      );
  }
}
