import { visibleFrames } from "../program/blame.ts";
import { tailCall } from "../symbols/calls.ts";
import { ancestorsOf, linearize } from "../symbols/inheritance.ts";
import {
  allStashes,
  findGlob,
  findStash,
  outdateMethods,
  type Stash,
  splitName,
  stashNamed,
  symbols,
} from "../symbols/stash.ts";
import { defineNatives, defineSub, type Native } from "../symbols/subs.ts";
import { anonymousArray } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { nothing } from "../values/lists.ts";
import { isBlessed } from "../values/referent.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";

function orderNamed(name: Value): Stash["order"] {
  const order = toCharacters(name);
  return order === "dfs" || order === "c3" ? order : fail(`Invalid mro name: '${order}'`);
}

export function setOrder(stash: Stash, name: Value): void {
  stash.order = orderNamed(name);
  outdateMethods();
}

function descendantsOf(name: string): Value[] {
  return allStashes()
    .filter((stash) => stash.globs.has("ISA") && linearize(stash, "dfs").includes(name, 1))
    .map((stash) => textFrom(stash.path));
}

/** What each package held when its generation was last asked for. */
const snapshots = new WeakMap<Stash, { generation: number; contents: unknown[]; takenAt?: number }>();

/** Grows when a package's own subs or `@ISA` have changed. */
export function packageGeneration(stash: Stash): number {
  if (stash.anonymous) snapshots.delete(stash);
  const last = snapshots.get(stash) ?? { generation: 1, contents: [] };
  if (last.takenAt === symbols.generation) return last.generation;
  const subs = [...stash.globs.values()].flatMap(({ slots: { code } }) => (code ? [code, code.body] : []));
  const contents = [...subs, ...(stash.globs.get("ISA")?.slots.array?.values() ?? [])];
  const same = last.contents.length === contents.length && contents.every((item, at) => item === last.contents[at]);
  const generation = last.generation + (same ? 0 : 1);
  snapshots.set(stash, { generation, contents, takenAt: symbols.generation });
  return generation;
}

/** The method that follows the running one in the C3 order of the invocant's class. */
function nextMethod(invocant: Value, required: boolean): Code | undefined {
  const stash = isBlessed(invocant) ? (invocant.stash as Stash) : stashNamed(toCharacters(invocant));
  const running = visibleFrames().find(({ code }, level) => level > 0 && code && !/::__ANON__$/.test(code.traits.name));
  if (!running?.code) fail("next::method/next::can/maybe::next::method must be used in method context");
  const [home, name] = splitName(running.code.traits.name);
  const classes = stash.order === "c3" ? ancestorsOf(stash) : linearize(stash, "c3");
  const position = classes.indexOf(home);
  for (const owner of position < 0 ? [] : classes.slice(position + 1)) {
    const code = findStash(owner)?.globs.get(name)?.slots.code;
    if (code) return code;
  }
  return required ? fail(`No next::method '${name}' found for ${stash.name}`) : undefined;
}

/** A function whose first argument is the name of a class. */
function ofClass(usage: string, native: (name: string, argument: Value) => Value | void): Native {
  const most = usage.split(",").length;
  return (values) => {
    if (values.length > most || values.length < (usage.includes("[") ? 1 : most)) fail(`Usage: mro::${usage}`);
    return native(toCharacters(values[0]), values[1]);
  };
}

/** The `mro::` functions, `next::method`, `next::can` and `maybe::next::method`. */
export function mroPackage(): void {
  if (findGlob("mro::get_mro")?.slots.code?.body) return;
  defineNatives("mro", {
    "get_linear_isa($;$)": ofClass("get_linear_isa(classname [, type ])", (name, order) => {
      const stash = findStash(name);
      const classes = !stash ? [name] : order === undefined ? ancestorsOf(stash) : linearize(stash, orderNamed(order));
      return anonymousArray(classes.map(textFrom));
    }),
    "set_mro($$)": ofClass("set_mro(classname, type)", (name, order) => setOrder(stashNamed(name), order)),
    "get_mro($)": ofClass("get_mro(classname)", (name) => findStash(name)?.order ?? "dfs"),
    "get_isarev($)": ofClass("get_isarev(classname)", (name) => anonymousArray(descendantsOf(name))),
    "is_universal($)": ofClass("is_universal(classname)", (name) =>
      ancestorsOf(stashNamed("UNIVERSAL")).includes(name),
    ),
    "get_pkg_gen($)": ofClass("get_pkg_gen(classname)", (name) => {
      const stash = findStash(name);
      return stash ? packageGeneration(stash) : 0;
    }),
    "method_changed_in($)": ofClass("method_changed_in(classname)", (name) => {
      snapshots.get(findStash(name) ?? fail(`No such class: '${name}'!`))?.contents.push(undefined);
      outdateMethods();
    }),
    "invalidate_all_method_caches()": () => outdateMethods(),
  });
  defineNatives("next", { can: ([invocant]) => nextMethod(invocant, false) ?? [] });
  for (const name of ["next::method", "maybe::next::method"]) {
    defineSub({ name }, (args, context) => {
      const code = nextMethod(args.get(0), name === "next::method");
      return code ? tailCall(code, args) : nothing(context);
    });
  }
}
