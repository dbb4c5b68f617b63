import { blessInto } from "../../ops/objects.ts";
import { quoteRegex, regexIn } from "../../regex/quoted.ts";
import { Pattern } from "../../regex/regex.ts";
import { GlobValue } from "../../symbols/glob.ts";
import { ties } from "../../symbols/tied.ts";
import { ArrayValue } from "../../values/array.ts";
import type { Container } from "../../values/elements.ts";
import { HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import { hiddenKeys, isReadOnly, setReadOnly } from "../../values/restricted.ts";
import { Scalar, temporaryCell } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";
import { isWeak, weaken } from "../../values/weak.ts";
import { arrayItem, hashItem } from "../elements.ts";
import { emptyThing, freezeHook, referenceTo, shapeOf, stashOf, type Thing, thingOf } from "./format.ts";
import { lostItem, retie, revive } from "./restoring.ts";

function restrictLike(copy: HashValue, original: HashValue): void {
  for (const name of hiddenKeys(original)) hiddenKeys(copy).add(name);
  for (const key of original.keys()) if (isReadOnly(original.cell(key))) setReadOnly(copy.cell(key), true);
  setReadOnly(copy, true);
}

/** Gives what freezing and thawing would, without the bytes in between. */
export class Cloner {
  private readonly copies = new Map<Thing, Thing>();

  value(value: Value): Value {
    if (typeof value !== "object") return value;
    if (value instanceof Referent) return referenceTo(this.thing(thingOf(value)));
    return value instanceof GlobValue ? lostItem(value.glob) : value;
  }

  /** A copy is noted before it is filled, so that cycles close. */
  private thing(original: Thing): Thing {
    const known = this.copies.get(original);
    if (known) return known;
    const copy = this.shell(original);
    const stash = stashOf(original);
    this.copies.set(original, copy);
    if (stash) blessInto(referenceTo(copy), stash);
    const frozen = stash && freezeHook(original, stash, true);
    if (stash && frozen) {
      const [text, extras] = frozen;
      const extraCopies = extras.map((extra) => this.value(extra) as Referent);
      const revived = revive(copy, stash, true, text, extraCopies);
      this.copies.set(original, revived);
      return revived;
    }
    this.fill(copy, original);
    return copy;
  }

  /** The copy, still empty. A pattern is whole at once, and a sub or glob cannot be copied. */
  private shell(original: Thing): Thing {
    if (original instanceof Scalar || shapeOf(original) > 0) return emptyThing(shapeOf(original));
    const regex = regexIn(original);
    return regex ? quoteRegex(new Pattern(regex, "")) : temporaryCell(lostItem(original));
  }

  private fill(copy: Thing, original: Thing): void {
    if (ties.has(original)) retie(copy, this.value(ties.get(original)));
    else if (original instanceof HashValue) {
      for (const key of original.keys()) this.element(copy as HashValue, key, hashItem(original, key));
      if (isReadOnly(original)) restrictLike(copy as HashValue, original);
    } else if (original instanceof ArrayValue) {
      for (let index = 0; index < original.size(); index++)
        if (original.has(index)) this.element(copy as ArrayValue, index, arrayItem(original, index));
      if ((copy as ArrayValue).size() < original.size()) (copy as ArrayValue).resize(original.size());
    } else if (original instanceof Scalar) {
      (copy as Scalar).set(this.value(original.get()));
      if (isWeak(original)) weaken(copy as Scalar);
    }
  }

  /** An element that has a cell may be referred to from elsewhere, so the cell is copied as a thing of its own. */
  private element(container: Container, key: Value, item: Item): void {
    if (item instanceof Scalar) container.bind(key, this.thing(item) as Scalar);
    else container.set(key, this.value(item));
  }
}
