import { dispatcher } from "../../native/dbi/dispatch.ts";
import { setError, stateOf } from "../../native/dbi/errors.ts";
import { findHandle, Handle, handleOf, latest } from "../../native/dbi/handles.ts";
import { ROW_METHODS } from "../../native/dbi/rows.ts";
import { warnAlways } from "../../native/pragma-warnings.ts";
import { requireFile } from "../../program/require.ts";
import { callList, callScalar } from "../../symbols/calls.ts";
import { hashOf, scalarOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob, splitName } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { retain } from "../../values/lifetime.ts";
import { LIST, type Value } from "../../values/value.ts";

// DBI::PurePerl supplies the constants, the helpers and most attributes. Calls, errors and rows are handled here, because
// there it differs from the C: it has no callbacks, counts no kids, and blames its own lines.

export const requires = ["DBI/PurePerl.pm"];

const VARIABLES: Record<string, (handle: Handle) => Value> = {
  err: ({ status }) => status.err,
  errstr: ({ status }) => status.errstr,
  state: ({ status }) => stateOf(status),
  lasth: ({ outer }) => outer,
  rows: ({ fields }) => scalarMethod("rows", fields),
};

/** A sub of DBI::PurePerl that one of ours replaces and calls. */
function original(name: string): Value {
  return retain(glob(name).slots.code);
}

function handleMethods(): Record<string, Native> {
  const newHandle = original("DBI::_new_handle");
  return {
    _install_method([, qualified, , description]) {
      const [home, name] = splitName(toCharacters(qualified));
      if (name !== "can") defineNatives(home, { [name]: dispatcher(name, description) });
    },
    _new_handle(values, context) {
      const [outer, inner] = callList(newHandle, values).map(hashOf);
      const { parent, type } = new Handle(inner, outer, findHandle(values[1]));
      inner.set("Active", type === "dr");
      const callbacks = parent?.fields.get("Callbacks");
      if (callbacks instanceof HashValue && callbacks.has("ChildCallbacks"))
        inner.set("Callbacks", callbacks.get("ChildCallbacks"));
      return context === LIST ? [outer, inner] : outer;
    },
    _handles: ([self], context) =>
      context === LIST ? [handleOf(self).outer, handleOf(self).fields] : handleOf(self).outer,
  };
}

function attributeMethods(): Record<string, Native> {
  const [fetch, store, isValid] = ["DBD::_::common::FETCH", "DBD::_::common::STORE", "DBI::valid_attribute"].map(
    original,
  );
  const isKnown = (self: Value, name: Value): boolean =>
    hashOf(self).has(name) || /^(?:NAME|Param)/.test(toCharacters(name)) || isTrue(callScalar(isValid, [name]));
  const complain = (verb: string, self: Value, name: Value, tail = ""): void =>
    warnAlways(
      `Can't ${verb} ${toCharacters(handleOf(self).outer)}->{${toCharacters(name)}}: unrecognised attribute name${tail}`,
    );
  return {
    FETCH: ([self, name]) => (isKnown(self, name) ? callScalar(fetch, [self, name]) : complain("get", self, name)),
    STORE([self, name, value]) {
      if (name === "Profile" && isTrue(value)) fail("DBI::Profile is not supported by pl2js");
      return isKnown(self, name)
        ? callScalar(store, [self, name, value])
        : complain("set", self, name, " or invalid value");
    },
  };
}

export default function load(): void {
  requireFile("DBI/PurePerl.pm");
  // Programs test this to avoid what DBI::PurePerl lacks, and that is supplied here.
  glob("DBI::PurePerl").scalar.set(0);
  defineNatives("DBI", handleMethods());
  defineNatives("DBI::var", {
    FETCH: ([self]) => latest.handle && VARIABLES[toCharacters(scalarOf(self).get()).slice(1)](latest.handle),
  });
  defineNatives("DBD::_::st", ROW_METHODS);
  defineNatives("DBD::_::common", {
    ...attributeMethods(),
    err: ([self]) => handleOf(self).status.err,
    errstr: ([self]) => handleOf(self).status.errstr,
    state: ([self]) => stateOf(handleOf(self).status),
    set_err([self, err, errstr, state, method, result]) {
      latest.handle = findHandle(self) ?? latest.handle ?? handleOf(self);
      setError(latest.handle, err, errstr, state, method);
      return result;
    },
  });
}
