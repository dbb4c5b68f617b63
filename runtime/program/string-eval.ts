import { enterEval, failEval, leaveEval } from "../ops/eval.ts";
import { type ArrayValue, anonymousArray } from "../values/array.ts";
import { toText } from "../values/convert.ts";
import { Fatal, fail, location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { nested, temporary } from "../values/lifetime.ts";
import { nothing } from "../values/lists.ts";
import { HINT_UTF8, type Pragmas, site } from "../values/site.ts";
import { charactersOf, isWide } from "../values/text.ts";
import { type Context, type Result, SCALAR, type Text, type Value } from "../values/value.ts";
import type { Lexicals } from "./compiler-hook.ts";
import { LITERAL_HINT } from "./literal-hints.ts";
import { type Loader, loadUnit } from "./units.ts";

let evals = 0;

function loaderFor(source: Text, pragmas: Pragmas, lexicals: Lexicals): Loader {
  const loader = hooks.builtEval?.(source, pragmas, lexicals) ?? hooks.compiler?.loaderFor(source, pragmas, lexicals);
  if (loader) return loader;
  const remedy = "Build with --train and a script that reaches it, or with the compiler.\n";
  throw new Fatal(`This build has no compiler, and did not foresee the code to compile${location()}${remedy}`);
}

/** `eval STRING`, or with `bytes`, `evalbytes`. */
export function evalString(
  context: Context,
  source: Value,
  args: ArrayValue,
  lexicals: Lexicals,
  bytes = false,
): Result {
  let text = toText(source, 'eval "string"');
  if (bytes) text = isWide(charactersOf(text)) ? fail("Wide character in evalbytes") : charactersOf(text);
  const hints = bytes ? site.pragmas.hints & ~HINT_UTF8 : site.pragmas.hints;
  const pragmas = { ...site.pragmas, hints, file: `(eval ${++evals})` };
  const depth = enterEval(context, { kind: "string", text });
  try {
    return loadUnit(loaderFor(text, pragmas, lexicals), pragmas)(args, context);
  } catch (thrown) {
    failEval(depth, thrown);
    return nothing(context);
  } finally {
    leaveEval(depth);
  }
}

/** Compiles the code blocks that interpolation brought to a pattern under `use re "eval"`. Errors are not caught. */
export function evalPattern(source: Text, lexicals: Lexicals): Value {
  const pragmas = { ...site.pragmas, hints: site.pragmas.hints & ~LITERAL_HINT.qr, file: `(eval ${++evals})` };
  return nested(() =>
    temporary(loadUnit(loaderFor(source, pragmas, lexicals), pragmas)(anonymousArray([]), SCALAR) as Value),
  );
}
