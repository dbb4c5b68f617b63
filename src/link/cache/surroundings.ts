import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import type { Item } from "../../../runtime/values/value.ts";
import type { Binding } from "../../ast/index.ts";
import type { ParseOptions } from "../../parse/index.ts";

/** What the parse of an eval depends on, apart from its text and pragmas and the questions that it asks. */
export interface Surroundings {
  options: ParseOptions & { outer: Binding[] };
  /** The keys of its `Lexicals`. */
  spellings: string[];
}

/** `spelling` is a sigil, a name and perhaps a prototype in parentheses. An `our` variable is given as its package. */
function outerBinding(number: number, spelling: string, variable: Item): Binding {
  const sigil = spelling[0] as Binding["sigil"];
  const parenthesis = spelling.indexOf("(");
  const name = spelling.slice(1, parenthesis < 0 ? undefined : parenthesis);
  if (typeof variable === "string") return { number, sigil, name, declarator: "our", package: variable };
  const prototype = parenthesis < 0 ? undefined : spelling.slice(parenthesis + 1, -1);
  return { number, sigil, name, declarator: "my", prototype, unavailable: variable === undefined };
}

export function surroundingsOf(lexicals: Lexicals, characters: boolean, scalar: boolean): Surroundings {
  const spellings = Object.keys(lexicals);
  const outer = spellings.map((spelling, index) => outerBinding(-1 - index, spelling, lexicals[spelling]));
  return { options: { outer, characters, scalar }, spellings };
}

/** Whether `surroundingsOf` would give the same again. */
export function stillHold(
  { options, spellings }: Surroundings,
  lexicals: Lexicals,
  characters: boolean,
  scalar: boolean,
): boolean {
  if (options.characters !== characters || options.scalar !== scalar) return false;
  let index = 0;
  for (const spelling in lexicals) {
    if (spelling !== spellings[index]) return false;
    const binding = options.outer[index++];
    const variable = lexicals[spelling];
    if (typeof variable === "string" ? binding.package !== variable : binding.unavailable !== (variable === undefined))
      return false;
  }
  return index === spellings.length;
}
