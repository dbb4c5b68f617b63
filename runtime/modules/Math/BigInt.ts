import { defineArithmetic } from "../../native/bigint/arithmetic.ts";
import { defineConstruction } from "../../native/bigint/construction.ts";
import { defineInspection } from "../../native/bigint/inspection.ts";
import { CLASS, objectify, setting, stashOf } from "../../native/bigint/objects.ts";
import { defineOverloads } from "../../native/bigint/overloads.ts";
import { defineRounding } from "../../native/bigint/rounding.ts";
import { declareExports, exportSymbols } from "../../native/exporting.ts";
import { wordsOf } from "../../native/pragma.ts";
import { requireNative } from "../../program/require.ts";
import { callScalar } from "../../symbols/calls.ts";
import { parentList } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, type Native, nativeSub } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { site } from "../../values/site.ts";
import type { Value } from "../../values/value.ts";
import loadExporter from "../Exporter.ts";
import loadOverload from "../overload.ts";
import loadLibrary, { LIBRARY, VERSION } from "./BigInt/Native.ts";

export const replaceable = true;

const SETTINGS = ["accuracy", "precision", "round_mode", "div_scale", "upgrade", "downgrade"];
const TRAPS = ["trap_nan", "trap_inf"];

function config([invocant, ...given]: Value[]): Value {
  const stash = stashOf(invocant);
  const changes = given[0] instanceof HashValue ? given[0] : anonymousHash(given.length > 1 ? given : []);
  const keys = wordsOf(changes.keys());
  const illegal = keys.filter((key) => !SETTINGS.includes(key) && !TRAPS.includes(key));
  if (illegal.length > 0) fail(`Illegal key(s) '${illegal.join("', '")}' passed to ${stash.name}->config()`);
  for (const key of keys) {
    if (TRAPS.includes(key)) setting(stash, `_${key}`).set(+isTrue(changes.get(key)));
    else scalarMethod(key, stash.name, changes.get(key));
  }
  const about = { lib: LIBRARY, lib_version: VERSION, class: stash.name, version: setting(stash, "VERSION").get() };
  const current = anonymousHash(Object.entries(about).flat());
  for (const key of SETTINGS) current.set(key, setting(stash, key).get());
  for (const key of TRAPS) current.set(key, setting(stash, `_${key}`).get());
  return given.length === 1 && !(given[0] instanceof HashValue) ? current.get(given[0]) : current;
}

/** `:constant` makes objects of the numerals in the code that is being compiled. */
function overloadNumerals(kind: Value): void {
  const handler = (read: (text: string) => string): Value =>
    nativeSub(`${CLASS}::__ANON__`, ([text]) => scalarMethod("new", kind, read(toCharacters(text))));
  const decimal = handler((text) => text);
  const binary = handler((text) => text.replace(/^0(?=[0-7_])/, "0o"));
  callScalar(glob("overload::constant").slots.code, ["integer", decimal, "float", decimal, "binary", binary]);
}

/** Every library gives the same results, so the one that is asked for does not matter. */
function importList([kind, ...list]: Value[]): void {
  const names: Value[] = [];
  while (list.length > 0) {
    const word = toCharacters(list.shift());
    if (word === ":constant") overloadNumerals(kind);
    else if (SETTINGS.includes(word)) scalarMethod(word, kind, list.shift());
    else if (["lib", "try", "only"].includes(word)) list.shift();
    else names.push(word);
  }
  if (names.length > 0) exportSymbols(kind, site.pragmas.package, names);
}

function classSetting(name: string): Native {
  return (values) => {
    const cell = setting(stashOf(values[0]), name);
    return values.length > 1 ? cell.set(values[1]) : cell.get();
  };
}

export default function load(): void {
  requireNative("overload.pm", loadOverload);
  requireNative("Exporter.pm", loadExporter);
  parentList(glob(`${CLASS}::ISA`)).assign(["Exporter"]);
  requireNative("Math/BigInt/Native.pm", loadLibrary);
  for (const [name, value] of Object.entries({ round_mode: "even", div_scale: 40, _trap_nan: 0, _trap_inf: 0 }))
    glob(`${CLASS}::${name}`).scalar.set(value);
  defineConstruction();
  defineArithmetic();
  defineRounding();
  defineInspection();
  defineOverloads();
  declareExports(CLASS, { onRequest: ["objectify", "bgcd", "blcm"], version: VERSION });
  defineNatives(CLASS, {
    config,
    import: importList,
    upgrade: classSetting("upgrade"),
    downgrade: classSetting("downgrade"),
    modify: () => 0,
    objectify([count, ...values]) {
      const [stash, operands] = objectify(toInteger(count), values);
      return [stash.name, ...operands];
    },
  });
}
