import { arrayItem, hashItem } from "../../native/elements.ts";
import { blessInto } from "../../ops/objects.ts";
import { tieTo } from "../../ops/tie.ts";
import type { Stash } from "../../symbols/stash.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { ties } from "../../symbols/tied.ts";
import { ArrayValue } from "../../values/array.ts";
import { toInteger } from "../../values/convert.ts";
import type { Container } from "../../values/elements.ts";
import { HashValue } from "../../values/hash.ts";
import { freeTemporaries, nested, retain, surrender, temporary } from "../../values/lifetime.ts";
import { Scalar, ScalarReference, temporaryCell } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";
import { isWeak, weaken } from "../../values/weak.ts";

type Variable = Scalar | ArrayValue | HashValue;

/** Copies arrays, hashes and scalars down to a depth, which counts arrays and hashes. Subs, globs and patterns are shared. */
class Cloning {
  private readonly copies = new Map<Variable, Variable>();
  /** Copies that are still empty. A list of them lets a chain be longer than the stack is deep. */
  private readonly pending: [copy: Variable, original: Variable, depth: number][] = [];

  run(value: Value, depth: number): Value {
    return nested(() => {
      const result = retain(this.value(value, depth));
      for (const [copy, original, left] of this.pending) this.fill(copy, original, left);
      // A copy that only weak references lead to is gone by the time the caller looks.
      freeTemporaries();
      return surrender(result);
    });
  }

  private value(value: Value, depth: number): Value {
    if (depth === 0 || typeof value !== "object") return value;
    if (value instanceof ArrayValue || value instanceof HashValue) return this.variable(value, depth) as Value;
    if (!(value instanceof ScalarReference) || value.type === "REGEXP" || value.type === "GLOB") return value;
    return (this.variable(value.target, depth) as Scalar).reference();
  }

  private variable(original: Variable, depth: number): Variable {
    const known = this.copies.get(original);
    if (known) return known;
    const copy =
      original instanceof Scalar
        ? temporaryCell()
        : temporary(original instanceof HashValue ? new HashValue() : new ArrayValue());
    const stash = (original instanceof Scalar ? original.notes?.reference : original)?.stash;
    if (stash) blessInto(copy instanceof Scalar ? copy.reference() : copy, stash as Stash);
    this.copies.set(original, copy);
    this.pending.push([copy, original, depth]);
    return copy;
  }

  private fill(copy: Variable, original: Variable, depth: number): void {
    if (ties.has(original)) tieTo(copy, this.value(ties.get(original), -1));
    else if (original instanceof Scalar) {
      (copy as Scalar).set(this.value(original.get(), depth));
      if (isWeak(original)) weaken(copy as Scalar);
    } else if (original instanceof HashValue) {
      for (const key of original.keys()) this.element(copy as HashValue, key, hashItem(original, key), depth - 1);
    } else {
      const size = original.size();
      for (let index = 0; index < size; index++)
        if (original.has(index)) this.element(copy as ArrayValue, index, arrayItem(original, index), depth - 1);
    }
  }

  /** An element that has a cell may be weak, or be referred to from elsewhere. */
  private element(container: Container, key: Value, item: Item, depth: number): void {
    if (item instanceof Scalar) container.bind(key, this.variable(item, depth) as Scalar);
    else container.set(key, this.value(item, depth));
  }
}

export default function load(): void {
  defineNatives("Clone", {
    "clone($;$)": (values) => new Cloning().run(values[0], values.length > 1 ? toInteger(values[1]) : -1),
  });
}
