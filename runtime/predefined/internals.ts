import { hashOf } from "../symbols/dereference.ts";
import { defineNatives } from "../symbols/subs.ts";
import { ArrayValue } from "../values/array.ts";
import { isTrue } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { temporaries } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { hiddenKeys, isReadOnly, setReadOnly, type Variable } from "../values/restricted.ts";
import { Scalar, ScalarReference } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { forceWarnings, takeSwitchVariables } from "./switches.ts";

function variableIn(reference: Value, usage: string): Variable {
  if (reference instanceof ScalarReference) return reference.target;
  return reference instanceof ArrayValue || reference instanceof HashValue ? reference : fail(`Usage: ${usage}`);
}

/** `Internals::`, and the one function of `constant` that perl has built in. */
export function internalsPackage(): void {
  defineNatives("Internals", {
    take_switch_variables: takeSwitchVariables,
    force_warnings: forceWarnings,
    /** The options that perl was compiled with, of two kinds, then the date and the system. */
    V: () => [" PERLIO_LAYERS USE_64_BIT_ALL USE_64_BIT_INT USE_LARGE_FILES USE_PERLIO", "", "Compiled by pl2js", "js"],
    "SvREADONLY(\\[$%@];$)"([reference, ...setting]) {
      // A sub, a glob or a pattern is never read-only.
      if (reference instanceof Referent && !(reference instanceof ScalarReference) && setting.length === 0)
        return isReadOnly(reference);
      const variable = variableIn(reference, "Internals::SvREADONLY(SCALAR[, ON])");
      if (setting.length > 0) setReadOnly(variable, isTrue(setting[0]));
      return isReadOnly(variable);
    },
    "SvREFCNT(\\[$%@];$)"([reference, ...setting], _context, args) {
      if (!(reference instanceof Referent)) fail("Usage: Internals::SvREFCNT(SCALAR[, REFCOUNT])");
      if (setting.length > 0) fail("Setting a reference count is not supported");
      // The reference that is passed does not count, whether it is a temporary or a variable.
      const passed = args.aliases()[0] instanceof Scalar ? 1 : 0;
      return reference.count - passed - temporaries.held.filter((held) => held === reference).length;
    },
    "hv_clear_placeholders(\\%)"([reference]) {
      if (!(reference instanceof Referent)) fail("Usage: Internals::hv_clear_placeholders(hv)");
      hiddenKeys(hashOf(reference)).clear();
    },
  });
  defineNatives("constant", {
    "_make_const(\\[$@])"([reference]) {
      const variable = variableIn(reference, "constant::_make_const(SCALAR)");
      if (variable instanceof ArrayValue)
        for (let index = 0; index < variable.size(); index++) setReadOnly(variable.cell(index), true);
      setReadOnly(variable, true);
    },
  });
}
