// The C of Class::XSAccessor and Class::XSAccessor::Array: functions that each define one method.

import { failUsage } from "../../../native/stand-ins/usage.ts";
import { returnAliases, wantsAliases } from "../../../ops/lvalue-subs.ts";
import { blessInto } from "../../../ops/objects.ts";
import { setCode, warnRedefined } from "../../../symbols/glob-assignment.ts";
import { glob, qualify, type Stash, stashNamed } from "../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { ArrayValue, anonymousArray } from "../../../values/array.ts";
import { type Body, Code, type Traits } from "../../../values/code.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../../values/convert.ts";
import type { Container } from "../../../values/elements.ts";
import { fail } from "../../../values/errors.ts";
import { anonymousHash, HashValue } from "../../../values/hash.ts";
import { temporary } from "../../../values/lifetime.ts";
import { isBlessed, type Referent } from "../../../values/referent.ts";
import type { Value } from "../../../values/value.ts";

/** What objects are made of. */
interface Representation {
  container(invocant: Value): Container & Referent;
  key(given: Value): Value;
  create(args: ArrayValue): Referent;
}

function refuseInvocant(kind: string): never {
  fail(`Class::XSAccessor: invalid instance method invocant: no ${kind} ref supplied`);
}

const HASHES: Representation = {
  container: (invocant) => (invocant instanceof HashValue ? invocant : refuseInvocant("hash")),
  key: (given) => toText(given),
  create: (args) =>
    args.size() & 1 ? anonymousHash(args.rest(1)) : fail("Uneven number of arguments to constructor."),
};

const ARRAYS: Representation = {
  container: (invocant) => (invocant instanceof ArrayValue ? invocant : refuseInvocant("array")),
  key: (given) => toInteger(given),
  create: () => anonymousArray([]),
};

function install(traits: Traits, body: Body): void {
  const symbol = glob(traits.name);
  if (symbol.slots.code) warnRedefined(traits.name, symbol.slots.code);
  setCode(symbol, new Code({ copies: true, ...traits }, body));
}

/** A function that takes the name of the method to define, then perhaps a key and a flag. */
function definer(define: (name: string, key: Value, flag: boolean) => void): Native {
  return ([name, key, flag]) => {
    define(qualify(toCharacters(name)), key, isTrue(flag));
    return [];
  };
}

function definersFor({ container, key: keyFrom, create }: Representation): Record<string, Native> {
  const query = (answer: (object: Container, key: Value) => Value, traits?: (key: Value) => Partial<Traits>): Native =>
    definer((name, given) => {
      const key = keyFrom(given);
      install({ name, ...traits?.(key) }, (args) =>
        args.size() === 1 ? answer(container(args.get(0)), key) : failUsage(name, "self"),
      );
    });
  const reading = (key: Value): Partial<Traits> => (typeof key === "string" ? { reads: key } : {});
  const writer = (reads: boolean): Native =>
    definer((name, given, chained) => {
      const key = keyFrom(given);
      install({ name, ...(reads && reading(key)) }, (args) => {
        const count = args.size();
        if (reads ? count === 0 : count !== 2) failUsage(name, reads ? "self, ..." : "self, newvalue");
        const object = container(args.get(0));
        if (count === 1) return temporary(object.get(key));
        const value = object.set(key, args.get(1));
        return temporary(chained ? object : value);
      });
    });
  const isDefined = query((object, key) => object.get(key) !== undefined);
  return {
    newxs_getter: query((object, key) => temporary(object.get(key)), reading),
    newxs_setter: writer(false),
    newxs_accessor: writer(true),
    newxs_predicate: isDefined,
    newxs_defined_predicate: isDefined,
    newxs_exists_predicate: query((object, key) => object.has(key)),
    newxs_lvalue_accessor: definer((name, given) => {
      const key = keyFrom(given);
      install({ name, lvalue: true }, (args) => {
        if (args.size() !== 1) failUsage(name, "self");
        const cell = container(args.get(0)).cell(key);
        return wantsAliases() ? returnAliases([cell]) : temporary(cell.get());
      });
    }),
    newxs_constructor: definer((name) =>
      install({ name }, (args) => {
        if (args.size() === 0) failUsage(name, "class, ...");
        const kind = args.get(0);
        return blessInto(create(args), isBlessed(kind) ? (kind.stash as Stash) : stashNamed(toCharacters(kind)));
      }),
    ),
  };
}

/** For Class::XSAccessor::Compat, whose methods store several values as an array. */
function compatibleWriter(reads: boolean): Native {
  return definer((name, key) =>
    install({ name }, (args) => {
      const object = HASHES.container(args.get(0));
      const values = args.rest(1);
      if (values.length === 0) return reads ? temporary(object.get(key)) : failUsage(name, "self, newvalue(s)");
      return temporary(object.set(key, values.length > 1 ? anonymousArray(values) : values[0]));
    }),
  );
}

export default function load(): void {
  defineNatives("Class::XSAccessor::Array", definersFor(ARRAYS));
  defineNatives("Class::XSAccessor", {
    ...definersFor(HASHES),
    newxs_boolean: definer((name, truth) => {
      const answer = isTrue(truth);
      install({ name }, () => answer);
    }),
    _newxs_compat_setter: compatibleWriter(false),
    _newxs_compat_accessor: compatibleWriter(true),
    "__entersub_optimized__()": () => false,
  });
}
