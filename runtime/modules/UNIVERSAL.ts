import { setVersion } from "../native/pragma.ts";
import { defineNatives } from "../symbols/subs.ts";
import { fail } from "../values/errors.ts";

/** Its methods are built in. Every class inherits this `import`, which objects only to importing from UNIVERSAL itself. */
export default function load(): void {
  setVersion("UNIVERSAL", "1.14");
  defineNatives("UNIVERSAL", {
    import: ([module, ...names]) =>
      module === "UNIVERSAL" && names.length > 0 ? fail("UNIVERSAL does not export anything") : [],
  });
}
