import { diagnostic, setDiagnostic } from "../../../native/csv/diagnostics.ts";
import { dialectOf, dialects } from "../../../native/csv/dialect.ts";
import { callback, parseString, readRow, readRows, withVariable } from "../../../native/csv/parsing.ts";
import { combine } from "../../../native/csv/writing.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { arrayOf, scalarOf } from "../../../symbols/dereference.ts";
import { scalarMethod } from "../../../symbols/methods.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { ArrayValue, anonymousArray } from "../../../values/array.ts";
import { isTrue, toInteger, toText } from "../../../values/convert.ts";
import { DualValue } from "../../../values/dual.ts";
import { fail } from "../../../values/errors.ts";
import { HashValue } from "../../../values/hash.ts";
import type { Value } from "../../../values/value.ts";

/** The handles that are read have `getline`, and those that are written `print`. */
export const requires = ["IO/Handle.pm", "IO/File.pm"];

function objectIn(self: Value): HashValue {
  return self instanceof HashValue ? self : fail("self is not a hash ref");
}

/** Without fields, the bound columns are printed. */
function print([given, handle, fields]: Value[]): Value {
  const self = objectIn(given);
  if (fields !== undefined && !(fields instanceof ArrayValue)) fail("Expected fields to be an array ref");
  const row = fields ?? anonymousArray([]);
  const hook = callback(self, "before_print");
  if (hook) callScalar(hook, [self, row]);
  const bound = row.size() === 0 ? self.get("_BOUND_COLUMNS") : undefined;
  const line = combine(
    self,
    bound instanceof ArrayValue ? bound.values().map((column) => scalarOf(column).get()) : row.values(),
  );
  const write = (): Value => scalarMethod("print", handle, line);
  return line !== undefined && isTrue(dialectOf(self).eol ? withVariable("\\", undefined, write) : write());
}

export default function load(): void {
  defineNatives("Text::CSV_XS", {
    SetDiag([self, given, message]) {
      const code = toInteger(given);
      const value = self instanceof HashValue ? setDiagnostic(self, code) : diagnostic(code);
      if (message === undefined) return value;
      const worded = new DualValue(code, toText(message));
      return self instanceof HashValue ? self.set("_ERROR_DIAG", worded) : worded;
    },
    error_input: ([self]) => (self instanceof HashValue ? self.get("_ERROR_INPUT") : undefined),
    _cache_set: ([self]) => dialects.delete(objectIn(self)),
    _cache_diag: () => fail("Text::CSV_XS's _cache_diag is not supported by pl2js"),
    Combine([self, target, fields]) {
      const line = combine(objectIn(self), arrayOf(fields).values());
      if (line !== undefined) scalarOf(target).set(line);
      return line !== undefined;
    },
    Parse: ([self, text, row, flags]) => parseString(objectIn(self), text, row, flags),
    print,
    getline: ([self, handle]) => readRow(objectIn(self), handle),
    getline_all([self, handle, offset, length]) {
      const most = toInteger(length ?? -1);
      return readRows(objectIn(self), handle, toInteger(offset ?? 0), most < 0 ? Infinity : most);
    },
  });
}
