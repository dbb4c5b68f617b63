// Defining a format, and letting it see the lexicals of the scope that is running.

import type { Glob } from "../symbols/glob.ts";
import { onScopeExit } from "../symbols/local.ts";
import { glob } from "../symbols/stash.ts";
import { type Body, Code, type Traits } from "../values/code.ts";
import { retain } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import { warnIf } from "../values/warnings.ts";

class Format extends Code {
  override get type(): string {
    return "FORMAT";
  }
}

export function defineFormat(traits: Traits, body: Body): Code {
  const { slots, name } = glob(traits.name);
  site.line = traits.line ?? site.line;
  if (slots.format) warnIf("redefine", `Format ${name} redefined`);
  slots.format = retain(new Format(traits, body));
  return slots.format;
}

/** Until the scope ends, the format that was defined at this line has a body that sees the scope's variables. */
export function bindFormat({ slots: { format } }: Glob, line: number, body: Body): void {
  if (format?.traits.line !== line) return;
  const outer = format.body;
  format.body = body;
  onScopeExit(() => {
    format.body = outer;
  });
}
