import { ArrayValue } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { deferredElement } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { GuardedArray } from "../values/guarded-array.ts";
import type { Referent } from "../values/referent.ts";
import type { Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import type { Glob } from "./glob.ts";
import { findStash, outdateMethods, outdateMethodsOf, type Stash, stashNamed, symbols } from "./stash.ts";

const MAX_DEPTH = 100;

/** An `@ISA`: a change outdates the method caches, and dies at once if it makes the hierarchy impossible. */
class ParentList extends GuardedArray {
  declare owner: Stash;
  /** It is the `@ISA` of another package too. */
  declare isShared?: boolean;

  protected change<T>(action: () => T): T {
    const result = action();
    if (this.isShared) outdateMethods();
    else outdateMethodsOf(this.owner, true);
    ancestorsOf(this.owner);
    return result;
  }

  override cell(index: Value): Scalar {
    return deferredElement(this, index);
  }
}

export function parentList(glob: Glob): ArrayValue {
  const parents = glob.array;
  if (Object.getPrototypeOf(parents) === ArrayValue.prototype)
    Object.setPrototypeOf(parents, ParentList.prototype).owner = glob.home;
  else if (parents instanceof ParentList && parents.owner !== glob.home) parents.isShared = true;
  return parents;
}

function parentsOf(stash: Stash): string[] {
  const glob = stash.globs.get("ISA");
  const names = glob
    ? parentList(glob)
        .values()
        .map((parent) => toCharacters(parent ?? "main"))
    : [];
  return names.map((name) => findStash(name)?.path ?? name);
}

function mergeC3(name: string, lists: string[][]): string[] {
  const merged = [name];
  for (
    let rest = lists.filter((list) => list.length > 0);
    rest.length > 0;
    rest = rest.filter((list) => list.length > 0)
  ) {
    const heads = rest.map((list) => list[0]);
    const next = heads.find((head) => rest.every((list) => list.indexOf(head) < 1));
    if (next === undefined) {
      const results = merged.map((done) => `\t\t${done},\n`).join("");
      fail(
        `Inconsistent hierarchy during C3 merge of class '${name}':\n\tcurrent merge results [\n${results}\t]\n\tmerging failed on '${heads.at(-1)}'`,
      );
    }
    merged.push(next);
    rest = rest.map((list) => (list[0] === next ? list.slice(1) : list));
  }
  return merged;
}

export function linearize(stash: Stash, order: Stash["order"], depth = 0): string[] {
  if (depth > MAX_DEPTH) fail(`Recursive inheritance detected in package '${stash.name}'`);
  const parents = parentsOf(stash);
  const lines = parents.map((name) => {
    const parent = findStash(name);
    return parent ? linearize(parent, order, depth + 1) : [name];
  });
  return order === "c3" && lines.length > 1
    ? mergeC3(stash.path, [...lines, parents])
    : [...new Set([stash.path, ...lines.flat()])];
}

/** The class and those that it inherits from, in the order of method lookup. */
export function ancestorsOf(stash: Stash): string[] {
  return (stash.ancestors ??= findAncestors(stash));
}

function findAncestors(stash: Stash): string[] {
  const names = linearize(stash, stash.order);
  for (const ancestor of [stash, ...names.map(findStash)]) {
    ancestor?.fill();
    if (ancestor) (ancestor.heirs ??= new Set()).add(stash);
    else symbols.missesParent = true;
  }
  return names;
}

/** The first of these classes, or of UNIVERSAL's, to have the method. */
function searchClasses(classes: string[], name: string): Code | undefined {
  for (const owner of [...classes, ...ancestorsOf(stashNamed("UNIVERSAL"))]) {
    // The subs of CORE are made when their names are first used.
    const symbol = owner === "CORE" ? stashNamed(owner).glob(name) : findStash(owner)?.globs.get(name);
    if (!symbol?.slots.code) continue;
    symbol.entry = "glob";
    return symbol.slots.code;
  }
  return undefined;
}

/** Looks a method up, without AUTOLOAD. `SUPER::name` skips the class itself. */
export function findMethod(stash: Stash, name: string): Code | undefined {
  let code = stash.methods.get(name);
  if (code === undefined) {
    const classes = ancestorsOf(stash);
    code =
      (name.startsWith("SUPER::") ? searchClasses(classes.slice(1), name.slice(7)) : searchClasses(classes, name)) ??
      null;
    stash.fill();
    stash.methods.set(name, code);
  }
  return code ?? undefined;
}

export function inherits(stash: Stash, name: string): boolean {
  const ancestors = ancestorsOf(stash);
  return ancestors.includes(name) || ancestors.includes(findStash(name)?.path ?? name);
}

/** `isa` for a blessed object. */
export function isKindOf(object: Referent, name: string): boolean {
  const stash = object.stash as Stash;
  if (name === stash.name) return true;
  let answer = stash.kinds?.get(name);
  if (answer === undefined) {
    answer = inherits(stash, name) || inherits(stashNamed("UNIVERSAL"), name);
    stash.fill();
    stash.kinds ??= new Map();
    stash.kinds.set(name, answer);
  }
  return answer || object.type === name;
}

export function hasDestructor(stash: Stash): boolean {
  return stash.mortal ?? findDestructor(stash);
}

function findDestructor(stash: Stash): boolean {
  // Patterns inherit no destructor, since perl gives their class an empty one.
  const destructor =
    stash.name === "Regexp"
      ? stash.globs.get("DESTROY")?.slots.code
      : (findMethod(stash, "DESTROY") ?? findMethod(stash, "AUTOLOAD"));
  stash.fill();
  return (stash.mortal = destructor !== undefined);
}
