import { calleeFor } from "../symbols/callees.ts";
import { callStack, type EvalKind, enterFrame, unwindTo } from "../symbols/frames.ts";
import { findMethod, hasDestructor } from "../symbols/inheritance.ts";
import { methodOrAutoload, scalarMethod } from "../symbols/methods.ts";
import { allStashes, findStash, type Stash, stashNamed } from "../symbols/stash.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail, location, PerlException, program } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, release, resumeAt } from "../values/lifetime.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { failReadOnly, READ_ONLY, type Scalar, ScalarReference } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { type Value, VOID } from "../values/value.ts";
import { warnIf, warningLevel } from "../values/warnings.ts";
import { exceptionIn } from "./eval.ts";
import { addMortal, drainMortals, removeMortal } from "./mortals.ts";

const IN_DESTRUCTOR: EvalKind = { kind: "block" };

function runDestructor(object: Referent, stash: Stash): void {
  const { depth } = callStack;
  enterFrame(undefined, VOID, false).evaluating = IN_DESTRUCTOR;
  try {
    stash.destructor ??= findMethod(stash, "DESTROY");
    const destructor = stash.destructor?.body ? stash.destructor : methodOrAutoload(stash, "DESTROY");
    if (destructor?.body) calleeFor(destructor, 1).entry(VOID, object);
  } catch (thrown) {
    const exception = exceptionIn(thrown);
    // The pragmas where it died decide whether that is told.
    if (thrown instanceof PerlException) resumeAt(thrown.pragmas, thrown.line);
    if (warningLevel("misc") !== "off")
      hooks.warn?.(textFrom(`\t(in cleanup) ${toCharacters(exception)}`.replace(/(?<!\n)$/, location())));
    release(exception);
  } finally {
    unwindTo(depth + 1);
    freeTemporaries();
    unwindTo(depth);
  }
}

function destroy(object: Referent): void {
  // A destructor that blesses the object into another class is followed by that class's.
  for (let stash: Stash | undefined; stash !== object.stash; ) {
    stash = object.stash as Stash;
    if (!hasDestructor(stash)) return;
    runDestructor(object, stash);
    if (object.count <= 1) removeMortal(object);
  }
}

/** The plain package scalars that hold objects, by object. */
function globalHolders(): Map<Value, Scalar> {
  const holders = new Map<Value, Scalar>();
  for (const { globs } of allStashes()) {
    for (const { scalar } of globs.values())
      if (!scalar.magic && isBlessed(scalar.value)) holders.set(scalar.value, scalar);
  }
  return holders;
}

function destroyAll(): void {
  let holders: Map<Value, Scalar> | undefined;
  drainMortals((object) => {
    holders ??= globalHolders();
    // Its last holder lets go first, and the destructor may not give it another.
    const holder = holders.get(object);
    const dead = object.count === 1 && holder?.value === object;
    if (dead) holder.value = undefined;
    destroy(object);
    finished.add(object);
    if (dead && object.count > 1) fail(`DESTROY created new reference to dead object '${object.stash?.name}'`);
  });
}

/** Objects that global destruction has dealt with, though something still refers to them. */
const finished = new WeakSet<Referent>();

hooks.destroy = (object: Referent): void => {
  if (program.phase !== "DESTRUCT" || !finished.has(object)) destroy(object);
};
hooks.destroyAll = destroyAll;

export function blessInto<T extends Referent>(object: T, stash: Stash): T {
  stash.admit?.(object);
  object.stash = stash;
  if (hasDestructor(stash)) addMortal(object);
  return object;
}

export function bless(object: Value, ...named: [Value?]): Value {
  const kind = named[0];
  if (typeof kind === "string" && kind !== "" && object instanceof HashValue)
    return blessInto(object, stashNamed(kind));
  return blessAny(object, kind, named.length > 0);
}

function blessAny(object: Value, kind: Value, isNamed: boolean): Value {
  if (kind instanceof Referent && kind.converted('""') === null) fail("Attempt to bless into a reference");
  const name = isNamed ? toCharacters(kind, "bless") : site.pragmas.package;
  if (!isNamed && !findStash(name)) fail("Attempt to bless into a freed package");
  if (name === "") warnIf("misc", "Explicit blessing to '' (assuming package main)");
  if (!(object instanceof Referent)) fail("Can't bless non-reference value");
  if (object.stash && object.type === "OBJECT") fail("Can't bless an object reference");
  if (object instanceof ScalarReference && object.target.magic === READ_ONLY) failReadOnly();
  return blessInto(object, stashNamed(name || "main"));
}

/** The `isa` operator. */
export function isInstance(object: Value, kind: Value): Value {
  return isBlessed(object) && isTrue(scalarMethod("isa", object, kind));
}
