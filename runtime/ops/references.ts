import { arrayIn, findCode } from "../symbols/dereference.ts";
import { Glob } from "../symbols/glob.ts";
import { undefineGlob } from "../symbols/glob-assignment.ts";
import type { Stash } from "../symbols/stash.ts";
import { ArrayValue } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, nested, releaseAll, temporary } from "../values/lifetime.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { cellFor, isCell, type Scalar } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import type { Item, Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { giveUpRoom } from "./buckets.ts";

export function ref(value: Value): Value {
  return value instanceof Referent ? (value.stash ? (value.stash as Stash).text : value.type) : "";
}

/** `\` on what may be a cell or a mere value. */
export function referenceTo(item: Item): Value {
  return cellFor(item).reference();
}

/** `*name{SLOT}` */
export function globSlot(glob: Glob, slot: Value): Value {
  const { slots } = glob;
  switch (toCharacters(slot)) {
    case "SCALAR":
      return slots.scalar.reference();
    case "ARRAY":
      return glob.name === "_" ? arrayIn(glob) : slots.array;
    case "HASH":
      return glob.name.endsWith("::") ? glob.hash : slots.hash;
    case "CODE":
      return slots.code;
    case "IO":
    case "FILEHANDLE":
      return slots.io;
    case "FORMAT":
      // A format is a `Code` that may not be called, which only the slow path checks.
      hooks.overloadsDereference ||= slots.format !== undefined;
      return slots.format;
    case "GLOB":
      return glob;
    case "NAME":
      return textFrom(glob.name);
    case "PACKAGE":
      return textFrom(glob.home.name);
    default:
      return undefined;
  }
}

/** Objects go one at a time, so that each destructor finds the rest, and what it adds goes too. */
function emptyHash(hash: HashValue): void {
  giveUpRoom(hash);
  if (Object.getPrototypeOf(hash) === HashValue.prototype) {
    const holdsObject = (key: Value): boolean => {
      const item = hash.read(toCharacters(key));
      return isBlessed(isCell(item) ? item.value : item);
    };
    temporary(hash);
    for (let keys = hash.keys(); keys.some(holdsObject); keys = hash.keys()) {
      nested(() => {
        for (const key of keys) {
          hash.delete(key);
          freeTemporaries();
        }
      });
    }
  }
  hash.clear();
}

/** `undef` on what a sigil names. */
export function undefine(target: Scalar | ArrayValue | HashValue | Code | Glob | undefined): undefined {
  if (target instanceof ArrayValue) target.undefine ? target.undefine() : target.assign([]);
  else if (target instanceof HashValue) target.undefine ? target.undefine() : emptyHash(target);
  else if (target instanceof Glob) undefineGlob(target);
  else if (target instanceof Code) {
    if (target.depth > 0) fail("Can't undef active subroutine");
    if (target.traits.constant)
      warnIf("misc", `Constant subroutine ${target.traits.name.replace(/.*::/, "")} undefined`);
    target.traits = { name: target.traits.name };
    target.body = undefined;
    releaseAll(target.captures?.splice(0) ?? []);
  } else target?.set(undefined);
  return undefined;
}

/** `lock` does nothing where there are no threads. */
export function lock(target: Scalar | Referent | undefined): Value {
  return target instanceof Referent ? target : target?.get();
}

/** `defined &name` */
export function hasBody(code: Code | undefined): boolean {
  return code?.body !== undefined;
}

export function prototype(target: Value): Value {
  const name =
    target instanceof Referent
      ? undefined
      : /^CORE::((?:(?!::).)+)$/s.exec(toCharacters(target, "subroutine prototype"))?.[1];
  if (name === undefined) {
    const text = findCode(target)?.traits.prototype;
    return text && textFrom(text);
  }
  const compiler =
    hooks.corePrototype ?? fail(`The prototype of CORE::${name} needs the compiler, which this build does not include`);
  return compiler(name);
}
