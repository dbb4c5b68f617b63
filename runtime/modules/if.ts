import { setVersion } from "../native/pragma.ts";
import { moduleFile } from "../program/module-files.ts";
import { requireFile } from "../program/require.ts";
import { tailCall } from "../symbols/calls.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { stashNamed } from "../symbols/stash.ts";
import { defineSub } from "../symbols/subs.ts";
import { anonymousArray } from "../values/array.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { nothing } from "../values/lists.ts";

export default function load(): void {
  setVersion("if", "0.0610");
  for (const [keyword, method] of Object.entries({ use: "import", no: "unimport" })) {
    defineSub({ name: `if::${method}` }, (args, context) => {
      const [, condition, ...list] = args.values();
      if (list.length === 0)
        fail(`Too few arguments to '${keyword} if' (some code returning an empty list in list context?)`);
      if (!isTrue(condition)) return nothing(context);
      const module = toCharacters(list[0]);
      requireFile(moduleFile(module));
      const code = findMethod(stashNamed(module), method);
      return code ? tailCall(code, anonymousArray(list)) : nothing(context);
    });
  }
}
