import * as runtime from "../../../runtime/index.ts";
import { findMethod } from "../../../runtime/symbols/inheritance.ts";
import type { Stash } from "../../../runtime/symbols/stash.ts";
import { isBlessed, type Referent } from "../../../runtime/values/referent.ts";

function readLines(handle: runtime.Value, filter: runtime.Value, state: runtime.Value[]): string {
  let source = "";
  const topic = runtime.glob("main::_");
  const saved = runtime.saveScalar(topic);
  try {
    for (let more = Boolean(handle ?? filter); more; ) {
      const line = handle && (runtime.readline(runtime.SCALAR, handle) as runtime.Value);
      runtime.bindScalar(topic, line ?? "");
      const status = filter ? runtime.toFloat(runtime.callScalar(filter, [0, ...state]) ?? 0) : 0;
      const text = runtime.toCharacters(topic.scalar.get() ?? "");
      more = status > 0 || line !== undefined;
      source += text;
    }
  } finally {
    runtime.restoreScalar(topic, saved);
  }
  return source;
}

function calleeOf(hook: Referent): runtime.Value {
  return hook instanceof runtime.ArrayValue && !hook.stash ? hook.get(0) : hook;
}

/** Whether an object in `@INC` has the method `INCDIR` in the place of `INC`. */
export function namesFolders(hook: Referent): boolean {
  const callee = calleeOf(hook);
  const has = (method: string): boolean => isBlessed(callee) && findMethod(callee.stash as Stash, method) !== undefined;
  return has("INCDIR") && !has("INC") && !has("AUTOLOAD");
}

/** The further entries of `@INC` that such an object gives for one search. */
export function entriesFromHook(hook: Referent, operand: runtime.Value): runtime.Value[] {
  const callee = calleeOf(hook);
  return runtime.listMethod("INCDIR", callee === hook ? [hook, operand] : [callee, operand, hook]);
}

/** Asks a reference in `@INC` for a file. It may answer with text to put first, a handle, a sub that makes or edits lines, and that sub's state. */
export function sourceFromHook(
  hook: Referent,
  name: string,
  operand: runtime.Value,
): { path: string; source: string; hook: runtime.Value } | undefined {
  const callee = calleeOf(hook);
  const answer = isBlessed(callee)
    ? runtime.listMethod("INC", [hook, operand])
    : runtime.callList(callee, [hook, operand]);
  const take = (test: (value: runtime.Value) => boolean): runtime.Value =>
    test(answer[0]) ? answer.shift() : undefined;
  const prefix = take((value) => value instanceof runtime.ScalarReference && value.type === "SCALAR");
  const handle = take((value) => value instanceof runtime.Glob || value instanceof runtime.GlobValue);
  const filter = take((value) => value instanceof runtime.Code);
  if (!prefix && !handle && !filter) return undefined;
  const start = prefix ? runtime.toCharacters(runtime.scalarOf(prefix).get() ?? "") : "";
  let source: string | undefined;
  const claimed = runtime.glob("main::INC").hash.get(name);
  return {
    path: claimed ? runtime.toCharacters(claimed) : `/loader/0x${hook.address.toString(16)}/${name}`,
    // It is read when the file is compiled, so that an error in the sub is an error in the file.
    get source(): string {
      source ??= start + readLines(handle, filter, answer);
      return source;
    },
    hook,
  };
}
