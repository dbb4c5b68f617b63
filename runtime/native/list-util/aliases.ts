import { returnAliases, wantsAliases } from "../../ops/lvalue-subs.ts";
import { inOrderOf } from "../../ops/sort.ts";
import { arrayOf } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import type { ArrayValue } from "../../values/array.ts";
import type { Body, Code } from "../../values/code.ts";
import { listOf } from "../../values/lists.ts";
import { isCell } from "../../values/scalar.ts";
import { type Item, LIST, type Value } from "../../values/value.ts";

type Candidates = (args: ArrayValue) => Item[];

const all: Candidates = (args) => args.aliases();
/** A tied scalar has been copied. */
const copies: Candidates = (args) =>
  all(args).map((item) => (isCell(item) && item.magic?.unfetched ? item.value : item));
const elements: Candidates = (args) => args.values().flatMap((array) => arrayOf(array).aliases());

/** The functions that give back the very items which they choose, and where they find them. Of equals, the first here wins. */
const CHOOSERS: Record<string, Candidates> = {
  min: all,
  max: (args) => args.aliases().toReversed(),
  minstr: all,
  maxstr: all,
  shuffle: all,
  sample: (args) => args.aliases().slice(1),
  uniq: copies,
  uniqint: copies,
  uniqnum: copies,
  uniqstr: copies,
  mesh: elements,
  mesh_longest: elements,
  mesh_shortest: elements,
};

/** Has those functions return aliases to a caller that can use them, as `$_++ for shuffle @list` does. */
export function keepAliases(home: string): void {
  for (const [name, candidates] of Object.entries(CHOOSERS)) {
    const code = glob(`${home}::${name}`).slots.code as Code;
    const plain = code.body as Body;
    code.body = (args, context) => {
      const result = plain(args, context);
      const isCount = context !== LIST && name.startsWith("uniq");
      return wantsAliases() && !isCount ? returnAliases(inOrderOf(candidates(args), listOf<Value>(result))) : result;
    };
    code.body.native = plain.native;
    code.traits = { ...code.traits, givesAliases: true };
  }
}
