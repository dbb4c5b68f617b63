import { eventLoop } from "../host/platform.ts";
import { enterJavaScript } from "../interop/boundary.ts";
import { applyFunction, callMember, getProperty, targets } from "../interop/handles.ts";
import { linkedJavaScript, linkJavaScript, rehearsal } from "../interop/imports.ts";
import { showValues } from "../interop/inspection.ts";
import { lingerForCallbacks } from "../interop/lingering.ts";
import { asBytes, toJavaScript } from "../interop/to-javascript.ts";
import { sharedWithPerl, toPerl } from "../interop/to-perl.ts";
import { wordsOf } from "../native/pragma.ts";
import { setCode } from "../symbols/glob-assignment.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives, nativeSub } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hash } from "../values/hash.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** Stands for all of JavaScript while a program is built: whatever is done with it gives it again. */
const INERT: object = new Proxy(() => {}, {
  get: (_target, name) =>
    name === Symbol.iterator ? () => [].values() : name === Symbol.toPrimitive ? () => "" : INERT,
  has: () => true,
  set: () => true,
  defineProperty: () => true,
  apply: () => INERT,
});

function objectIn(value: Value): object {
  return Object(toJavaScript(value) ?? fail("Can't use an undefined value as a JavaScript object"));
}

function namespaceOf(specifier: string): object {
  const { file } = site.pragmas;
  const linked = linkedJavaScript({ file, specifier });
  if (linked) return linked;
  rehearsal.imports?.push({ file, specifier });
  const namespace = rehearsal.imports ? INERT : enterJavaScript(() => eventLoop.importNow(specifier, file));
  linkJavaScript(file, specifier, namespace);
  return namespace;
}

/** `use JS SPECIFIER => NAMES` makes a sub of each export, which calls it if it is a function and else gives it. */
function importNames(specifier: string, names: string[]): void {
  const namespace = namespaceOf(specifier) as Record<string, unknown>;
  for (const spelling of names) {
    const [name, local = name] = spelling.split(" as ");
    if (!(name in namespace)) fail(`"${name}" is not exported by the JavaScript module ${specifier}`);
    const symbol = glob(`${site.pragmas.package}::${local}`);
    const call = (values: Value[]): Value =>
      typeof namespace[name] === "function"
        ? applyFunction(namespace[name], undefined, values)
        : sharedWithPerl(namespace[name]);
    setCode(symbol, nativeSub(`JS::${local}`, call));
    symbol.imported += "&";
  }
}

export default function load(): void {
  const world = rehearsal.imports ? INERT : globalThis;
  const undefinedValue = hash();
  targets.set(undefinedValue, undefined);
  eventLoop.prepareConsole();
  lingerForCallbacks();
  showValues();
  defineNatives("JS", {
    import([, specifier, ...names]) {
      if (specifier !== undefined) importNames(toCharacters(specifier), wordsOf(names));
    },
    global: (names) => (names.length > 0 ? getProperty(world, toCharacters(names[0])) : sharedWithPerl(world)),
    module([name]) {
      const specifier = toCharacters(name);
      return sharedWithPerl(
        linkedJavaScript({ file: site.pragmas.file, specifier }) ??
          fail(`JS::module needs "use JS '${specifier}'" in the same file`),
      );
    },
    call: ([object, name, ...values]) => callMember(objectIn(object), toCharacters(name), values),
    copy: ([value]) => enterJavaScript(() => toPerl(toJavaScript(value))),
    bytes: ([value]) => asBytes(value),
    instanceof: ([value, kind]) => enterJavaScript(() => toJavaScript(value) instanceof (objectIn(kind) as () => void)),
    "undefined()": () => undefinedValue,
  });
}
