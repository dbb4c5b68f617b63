import { Glob } from "../symbols/glob.ts";
import { assignGlob, globCell } from "../symbols/glob-assignment.ts";
import { type ArrayValue, anonymousArray } from "../values/array.ts";
import type { Container } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { replace } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { accessor, Scalar, ScalarReference, temporaryCell } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

/** The right side of `\$x = ...`, checked against the sigil. Gives the thing to alias. */
export function aliasedBy(value: Value, sigil: string): Scalar | Referent {
  if (!(value instanceof Referent)) fail("Assigned value is not a reference");
  if (sigil === "$") {
    if (value instanceof ScalarReference) return value.target;
    if (value instanceof Glob) return globCell(value);
    return value.scalarView?.() ?? fail("Assigned value is not a SCALAR reference");
  }
  const wanted = sigil === "@" ? "an ARRAY" : sigil === "%" ? "a HASH" : "a CODE";
  return wanted.endsWith(` ${value.type}`) ? value : fail(`Assigned value is not ${wanted} reference`);
}

/** `\$name = ...` on a package variable. */
export function aliasSlot(glob: Glob, reference: Value, sigil: string): void {
  const aliased = aliasedBy(reference, sigil);
  if (aliased instanceof Scalar) glob.slots.scalar = replace(aliased, glob.slots.scalar);
  else assignGlob(glob, aliased);
}

/** `\$x` among the targets of an assignment. */
export function aliasTarget(bind: (reference: Value) => void): Scalar {
  let assigned: Value;
  return temporaryCell(
    undefined,
    accessor(
      () => assigned,
      (reference) => bind((assigned = reference)),
    ),
  );
}

export function elementTarget(container: Container, key: Value): Scalar {
  return aliasTarget((reference) => container.bind(key, aliasedBy(reference, "$") as Scalar));
}

/** `\(@array)` among them, which takes all the references that are left. */
export function elementsTarget(array: ArrayValue): ArrayValue {
  const target = anonymousArray([]);
  target.assign = (references: Value[]): void => {
    target.append(references);
    array.assign([]);
    for (const [index, reference] of references.entries()) array.bind(index, aliasedBy(reference, "$") as Scalar);
  };
  return target;
}
