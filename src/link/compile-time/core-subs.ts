import * as runtime from "../../../runtime/index.ts";
import type { Compiler } from "../../../runtime/program/compiler-hook.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import { builtins } from "../../builtins/index.ts";
import { prototypeOf } from "../../parse/calls/prototypes.ts";
import { isCoreKeyword } from "../../parse/text/keywords.ts";

/** How the arguments of `&CORE::name` are spelled for the built-in, by the marks of its prototype. */
function operandText(mark: string, index: number): string {
  if (mark === "@") return `@_[${index} .. $#_]`;
  if (mark === "\\@" || mark === "\\%" || mark === "\\$") return `${mark[1]}{$_[${index}]}`;
  return mark.startsWith("\\[") ? `${mark[2]}{$_[${index}]}` : `$_[${index}]`;
}

/** A sub that picks the call with as many operands as it was given. */
function wrapperSource(name: string, prototype: string): string {
  const { slots, required } = prototypeOf(prototype);
  const calls = [];
  for (let count = required; count <= slots.length; count++) {
    const test = slots[count - 1] === "@" ? `@_ >= ${count - 1}` : `@_ == ${count}`;
    calls.push(`return CORE::${name}(${slots.slice(0, count).map(operandText).join(", ")}) if ${test};`);
  }
  return `sub { ${calls.join(" ")} die sprintf "%s arguments for ${name} at %s line %d.\\n", @_ < ${required} ? "Not enough" : "Too many", (caller)[1, 2] }`;
}

function compileWrapper({ name, fullName }: runtime.Glob, prototype: string, args: runtime.ArrayValue): runtime.Value {
  const pragmas = runtime.freshPragmas(fullName);
  const loader = (hooks.compiler as Compiler).loaderFor(wrapperSource(name, prototype), pragmas, {});
  return runtime.loadUnit(loader, pragmas)(args, runtime.SCALAR) as runtime.Value;
}

/** Gives a glob of package CORE its sub, which is compiled when it is first called. */
export function defineCoreSub(glob: runtime.Glob): void {
  const prototype = builtins.get(glob.name)?.prototype;
  if (prototype === undefined) return;
  let wrapper: runtime.Value;
  const body: runtime.Body = (args, context) => {
    wrapper ??= runtime.retain(compileWrapper(glob, prototype, args));
    return (wrapper as runtime.Code).body?.(args, context);
  };
  runtime.setCode(glob, new runtime.Code({ name: glob.fullName, prototype }, body));
}

export function corePrototype(name: string): string | undefined {
  if (/^__(FILE|LINE|PACKAGE)__$/.test(name)) return "";
  if (name === "not" || name === "evalbytes") return name === "not" ? "$;" : "_";
  return isCoreKeyword(name) || /^(AUTOLOAD|BEGIN|CHECK|DESTROY|END|INIT|UNITCHECK)$/.test(name)
    ? builtins.get(name)?.prototype
    : runtime.fail(`Can't find an opnumber for "${name}"`);
}
