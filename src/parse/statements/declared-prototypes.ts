import type { Parser } from "../parser.ts";
import { warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { readDelimited } from "../text/delimiters.ts";

export function parsePrototype(parser: Parser, name: string): string {
  const { text } = readDelimited(parser, false, errors.unterminatedPrototype);
  checkPrototype(parser, name, text);
  return text;
}

function checkPrototype(parser: Parser, name: string, prototype: string): void {
  const marks = prototype.replace(/\s/g, "");
  const slurpy = /([@%])./.exec(marks.replace(/\\\[[^\]]*\]?|\\./g, "$"));
  if (slurpy) warn(parser, warnings.prototypeAfter(slurpy[1], name, prototype));
  if (/\[[^\]]*$/.test(marks)) warn(parser, warnings.prototypeBracket(name, prototype));
  if (/[^$@%*;[\]&\\_+]|^[^[]*\]/.test(marks)) warn(parser, warnings.prototypeCharacter(name, prototype));
  if (/_[^;@%_]/.test(marks)) warn(parser, warnings.prototypeAfterTopic(name, prototype));
}

/** Removes `prototype(...)` from the attributes, and gives the prototype that the sub ends up with. */
export function takePrototypeAttribute(
  parser: Parser,
  attributes: string[],
  written: string | undefined,
  name: string,
): string | undefined {
  let prototype: string | undefined;
  for (let index = 0; index < attributes.length; ) {
    if (!attributes[index].startsWith("prototype(")) index++;
    else {
      const text = attributes.splice(index, 1)[0].slice("prototype(".length, -1);
      if (prototype !== undefined) warn(parser, warnings.prototypeDiscarded(text));
      prototype = text;
    }
  }
  if (prototype === undefined) return written;
  checkPrototype(parser, name, prototype);
  if (written !== undefined) warn(parser, warnings.prototypeOverridden(written, prototype, name));
  return prototype;
}
