import { ArrayValue } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { release, replace, retain } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { type Magic, type Scalar, ScalarReference, temporaryCell } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { expectAliases } from "./aliased-scalars.ts";
import { noteFormerConstant } from "./former-constants.ts";
import { Glob, GlobValue, globValue, Slots } from "./glob.ts";
import { glob, outdateMethods, outdateSub, qualify } from "./stash.ts";

/** Gives a glob other slots, whose count it takes over. */
export function replaceSlots(target: Glob, slots: Slots): void {
  const old = target.slots;
  target.slots = slots;
  target.entry = "glob";
  if (old.code || slots.code || target.name === "ISA" || target.name[target.name.length - 1] === ":") outdateMethods();
  if (--old.count === 0) old.free();
}

export function setCode(target: Glob, code: Code | undefined): void {
  const old = target.slots.code;
  if (old?.traits.constant && old !== code) noteFormerConstant(target, old.traits.constant);
  target.slots.code = code;
  target.entry = "glob";
  outdateSub(target);
  replace(code, old);
}

export function warnRedefined(name: string, old: Code, constant?: readonly Value[], countsAsDefined = false): void {
  const was = old.traits.constant;
  if (was) {
    const same = constant?.length === 1 && was.length === 1 && constant[0] === was[0];
    warnIf("redefine", `Constant subroutine ${name} redefined`, !same);
  } else if (old.body || countsAsDefined) warnIf("redefine", `Subroutine ${name} redefined`);
}

export function warnOfMismatch(name: string, old: Code, prototype: string | undefined): void {
  const was = old.traits.prototype;
  if (was?.replace(/\s/g, "") === prototype?.replace(/\s/g, "") || (!old.body && was === undefined)) return;
  const before = was === undefined ? ": none" : ` (${was})`;
  warnIf(
    "prototype",
    `Prototype mismatch: sub ${name}${before} vs ${prototype === undefined ? "none" : `(${prototype})`}`,
    true,
  );
}

const SLOTS_BY_TYPE: Record<string, SlotName> = {
  ARRAY: "array",
  HASH: "hash",
  CODE: "code",
  IO: "io",
  FORMAT: "format",
};
type SlotName = "scalar" | "array" | "hash" | "code" | "io" | "format";

/** The one slot that assigning this value to a glob replaces; undefined if it replaces them all. */
export function slotFor(value: Value): SlotName | undefined {
  return value instanceof Referent && value.type !== "GLOB" ? (SLOTS_BY_TYPE[value.type] ?? "scalar") : undefined;
}

function isSameConstant({ traits: old }: Code, { traits }: Code): boolean {
  return old.isShared === true && traits.isShared === true && old.constant?.[0] === traits.constant?.[0];
}

/** Assigns one slot and gives its sigil. */
function assignSlot(target: Glob, referent: Referent, local: boolean): string {
  const { slots } = target;
  if (referent instanceof Code) {
    if (referent.type === "FORMAT") slots.format = replace(referent, slots.format);
    else if (slots.code !== referent) {
      if (slots.code && (!local || slots.code.traits.constant) && !isSameConstant(slots.code, referent))
        warnRedefined(target.fullName, slots.code, referent.traits.constant);
      if (slots.code && !local) warnOfMismatch(target.fullName, slots.code, referent.traits.prototype);
      setCode(target, referent);
    }
    return "&";
  }
  if (referent instanceof ArrayValue) {
    if (target.name === "ISA") outdateMethods();
    slots.array = replace(referent, slots.array);
    return "@";
  }
  if (referent instanceof HashValue) {
    slots.hash = replace(referent, slots.hash);
    return "%";
  }
  const cell = referent instanceof ScalarReference ? referent.target : referent.scalarView?.();
  if (cell === undefined) {
    target.setHandle(referent);
    return "";
  }
  expectAliases();
  const old = slots.scalar;
  cell.count++;
  slots.scalar = cell;
  release(old);
  return "$";
}

/** `*name = ...`: a reference replaces one slot, and a glob or a name all of them. */
export function assignGlob(target: Glob, value: Value, local = false): void {
  if (value instanceof ScalarReference && value.target.value instanceof GlobValue) value = value.target.value;
  let sigils = "$@%&";
  if (value === undefined) {
    warnIf("misc", "Undefined value assigned to typeglob");
    return;
  }
  if (value instanceof Referent && !(value instanceof Glob)) sigils = assignSlot(target, value, local);
  else {
    const { slots } =
      value instanceof Glob ? value : value instanceof GlobValue ? value.glob : glob(qualify(toCharacters(value)));
    slots.count++;
    expectAliases();
    replaceSlots(target, slots);
  }
  if (site.pragmas.package !== target.home.name && !target.imported.includes(sigils)) target.imported += sigils;
  hooks.globAssigned?.(target);
}

export function undefineGlob(symbol: Glob): void {
  replaceSlots(symbol, new Slots(symbol));
  hooks.globAssigned?.(symbol);
}

class GlobMagic implements Magic {
  readonly type = "GLOB";
  readonly survivesLocal = true;

  constructor(private readonly symbol: Glob) {}

  get(): Value {
    return globValue(this.symbol);
  }

  set(_cell: Scalar, value: Value): void {
    assignGlob(this.symbol, value);
  }

  undefine(): void {
    undefineGlob(this.symbol);
  }
}

/** `*name` where a scalar is wanted that can be assigned to. */
export function globCell(symbol: Glob): Scalar {
  const cell = temporaryCell(undefined, new GlobMagic(symbol));
  // A reference to it is one to the glob.
  cell.notes = { reference: new ScalarReference(cell) };
  (cell.notes.reference as Referent).notes = { address: symbol.address };
  return cell;
}

const lastingCells = /* @__PURE__ */ new WeakMap<Glob, Scalar>();

/** The same cell each time, in which the glob keeps its `pos`. */
export function lastingGlobCell(symbol: Glob): Scalar {
  if (!lastingCells.has(symbol)) lastingCells.set(symbol, retain(globCell(symbol)));
  return lastingCells.get(symbol) as Scalar;
}
