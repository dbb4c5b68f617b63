// The C of Moose and Class::MOP.

import { codeInfo } from "../../native/stand-ins/sub-names.ts";
import { mroPackage, packageGeneration } from "../../predefined/mro.ts";
import { regexIn } from "../../regex/quoted.ts";
import { globOf } from "../../symbols/dereference.ts";
import type { Glob } from "../../symbols/glob.ts";
import { setCode } from "../../symbols/glob-assignment.ts";
import { isKindOf } from "../../symbols/inheritance.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { findStash, glob, type Stash } from "../../symbols/stash.ts";
import { stashVariable } from "../../symbols/stash-hash.ts";
import { defineNatives, nativeSub } from "../../symbols/subs.ts";
import { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { hooks } from "../../values/hooks.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";

/** By class within Class::MOP, the methods that give a field. It has the method's name, or the one after a colon. */
const READERS = {
  Attribute: "associated_class associated_methods",
  Class: "constructor_class constructor_name destructor_class immutable_trait instance_metaclass",
  Instance: "associated_metaclass",
  Method: "body name package_name",
  "Method::Generated": "definition_context is_inline",
  "Method::Inlined": "_expected_method_class",
  "Mixin::AttributeCore":
    "accessor builder clearer definition_context init_arg initializer insertion_order name predicate reader writer",
  "Mixin::HasAttributes": "_attribute_map:attributes attribute_metaclass",
  "Mixin::HasMethods": "method_metaclass wrapped_method_metaclass",
  Package: "name:package",
};

function fieldsOf(object: Value, key: string): HashValue {
  if (object instanceof HashValue) return object;
  fail(object instanceof Referent ? "object is not a hashref" : `can't call ${key} as a class method`);
}

function defineReader(name: string, key: string): void {
  const code = nativeSub(name, (values) =>
    values.length === 1 ? fieldsOf(values[0], key).get(key) : fail("expected exactly one argument"),
  );
  code.traits = { ...code.traits, reads: key };
  setCode(glob(name), code);
}

/** Drops the methods whose subs are no longer those of the package. */
function dropStaleMethods(methods: HashValue, stash: Stash): void {
  for (const name of methods.keys()) {
    const method = methods.get(name);
    if (!(method instanceof Referent)) continue;
    const body = isBlessed(method) && isKindOf(method, "Class::MOP::Method") ? scalarMethod("body", method) : method;
    if (body !== stash.globs.get(toCharacters(name))?.slots.code) methods.delete(name);
  }
}

function methodMap(object: Value): Value {
  const meta = fieldsOf(object, "_method_map");
  const stash = findStash(toCharacters(meta.get("package")));
  if (!stash) return anonymousHash([]);
  const known = meta.get("methods");
  const methods = known instanceof HashValue ? known : (meta.set("methods", anonymousHash([])) as HashValue);
  const generation = packageGeneration(stash);
  if (meta.get("_package_cache_flag") !== generation) {
    dropStaleMethods(methods, stash);
    meta.set("_package_cache_flag", generation);
  }
  return methods;
}

/** `no Moose` removes a sub that Moose only passed on, unless the package has since imported it for itself. */
function defineReexports(): void {
  const flagged = new WeakSet<Glob>();
  glob("main::main::", stashVariable);
  const { globAssigned } = hooks;
  hooks.globAssigned = (symbol: Glob): void => {
    flagged.delete(symbol);
    globAssigned?.(symbol);
  };
  defineNatives("Moose::Exporter", {
    _flag_as_reexport: ([symbol]) => void flagged.add(globOf(symbol)),
    _export_is_flagged: ([symbol]) => flagged.has(globOf(symbol)),
  });
}

export default function load(): void {
  mroPackage();
  for (const [home, readers] of Object.entries(READERS))
    for (const [name, key = name] of readers.split(" ").map((reader) => reader.split(":")))
      defineReader(`Class::MOP::${home}::${name}`, key);
  defineNatives("Class::MOP", {
    "get_code_info($)": ([code]) => codeInfo(code),
    "Method::is_stub"([method]) {
      const body = fieldsOf(method, "is_stub").get("body");
      return !(body instanceof Code && body.body);
    },
    "Mixin::HasMethods::_method_map": ([meta]) => methodMap(meta),
  });
  defineNatives("Moose", {
    // Overloading here goes by an object's class, so reblessing leaves nothing to reset.
    "Meta::Role::Application::ToInstance::_reset_amagic": () => [],
    "Util::TypeConstraints::Builtins::_RegexpRef": (values) =>
      regexIn(values.length > 0 ? values[0] : glob("main::_").scalar.get()) !== undefined,
  });
  defineReexports();
}
