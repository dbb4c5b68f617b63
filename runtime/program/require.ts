import { EACCES, ENOENT, errno } from "../host/errno.ts";
import { isExplicitPath } from "../host/paths.ts";
import { caught, enterEval, evalError, failEval, leaveEval } from "../ops/eval.ts";
import { arrayIn } from "../symbols/dereference.ts";
import { callStack, compiledPackages, enterFrame, unwindTo } from "../symbols/frames.ts";
import { glob } from "../symbols/stash.ts";
import type { Body } from "../values/code.ts";
import { isTrue, toCharacters, toText } from "../values/convert.ts";
import { VersionString } from "../values/dual.ts";
import { fail, location, raise } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { nothing } from "../values/lists.ts";
import { Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import { joinTexts, textFrom } from "../values/text.ts";
import { type Context, type Result, SCALAR, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { freshPragmas } from "./compiling.ts";
import { standInFile } from "./module-files.ts";
import { requirePerl } from "./perl-version.ts";
import { STANDARD_FOLDER } from "./standard-modules.ts";
import { type LinkedFile, linkedFiles, loadUnit, nativeFile } from "./units.ts";

/** The file at which the last search stopped, because it may not be read. */
export const unreadable = { path: "" };

/** No file has a NUL in its name. */
export function isUnsafePath(path: string, what: string): boolean {
  if (!path.includes("\0")) return false;
  warnIf("syscalls", `Invalid \\0 character in ${what}: ${path.replace(/\0([^\0]*).*/s, "\\0$1")}`);
  errno.number = ENOENT;
  return true;
}

function findFile(name: string, operand: Value = name): LinkedFile | undefined {
  const linked = linkedFiles.get(name);
  errno.number = linked ? 0 : ENOENT;
  return linked ?? hooks.compiler?.findFile(name, operand);
}

/** A file starts in the package of the code that loads it. */
function compileFile(name: string, file: LinkedFile): FileBody {
  const loaded = glob("main::INC").hash;
  if (loaded.get(name) === undefined) loaded.set(name, file.origin ?? file.path);
  return loadUnit(file.load, freshPragmas(file.path, site.pragmas.package));
}

/** The code of a file. Under the feature `module_true`, `require` takes no notice of its result. */
type FileBody = Body & { isTrue?: boolean };

export function trueModule(body: Body): FileBody {
  return Object.assign(body, { isTrue: true });
}

/** Dies again with a line added, as perl does on the way out of a `require` or a BEGIN. An object is left whole. */
export function propagate(exception: Value, note: string): never {
  raise(exception instanceof Referent ? exception : joinTexts(toText(exception), textFrom(note + location())));
}

function failToLocate(name: string): never {
  if (errno.number === EACCES) fail(`Can't locate ${name}:   ${unreadable.path}: Permission denied`);
  if (isExplicitPath(name)) fail(`Can't locate ${name}`);
  const module = /^[_\p{XIDS}]\p{XIDC}*(\/[\d_\p{XIDS}]\p{XIDC}*)*\.pm$/u.test(name)
    ? name.slice(0, -3).replaceAll("/", "::")
    : undefined;
  const advice = module
    ? ` (you may need to install the ${module} module)`
    : name.endsWith(".ph")
      ? " (did you run h2ph?)"
      : name.endsWith(".h")
        ? " (change .h to .ph maybe?) (did you run h2ph?)"
        : "";
  const folders = glob("main::INC")
    .array.values()
    .map((folder) => ` ${toCharacters(folder ?? "")}`);
  fail(`Can't locate ${name} in @INC${advice} (@INC contains:${folders.join("")})${hooks.missingAdvice?.(name) ?? ""}`);
}

function requireOnce(name: string, find: () => LinkedFile | undefined): Value {
  const loaded = glob("main::INC").hash;
  if (loaded.has(name))
    return loaded.get(name) !== undefined || fail(`Attempt to reload ${name} aborted.\nCompilation failed in require`);
  const file = find() ?? failToLocate(name);
  const { depth } = callStack;
  enterFrame(undefined, SCALAR, false).evaluating = { kind: "require", text: name };
  // Compiling a file clears `$@`. Our own modules leave it, since they load each other at other moments than perl's.
  if (!file.path.startsWith(STANDARD_FOLDER)) evalError.scalar.set("");
  let result: Value;
  try {
    const body = compileFile(name, file);
    result = body(arrayIn(glob("main::_")), SCALAR) as Value;
    if (body.isTrue) result = true;
  } catch (thrown) {
    const exception = caught(depth, thrown);
    loaded.set(name, undefined);
    propagate(exception, "Compilation failed in require");
  }
  unwindTo(depth);
  if (isTrue(result)) return result;
  loaded.delete(name);
  fail(`${name} did not return a true value`);
}

/** `require`, of a file or of a version of perl. */
export function requireFile(operand: Value): Value {
  if (typeof operand === "number" || operand instanceof VersionString) return requirePerl(operand, true);
  return hooks.aroundLoading ? hooks.aroundLoading(operand, "require", requireNamed) : requireNamed(operand);
}

function requireNamed(operand: Value): Value {
  const name = toCharacters(operand ?? "");
  if (name === "") fail("Missing or undefined argument to require");
  if (isUnsafePath(name, "pathname for require"))
    fail(`Can't locate ${name.replaceAll("\0", "\\0")}:   No such file or directory`);
  return requireOnce(name, () => findFile(name, operand));
}

/** How one module written in TypeScript loads another, which it imports. */
export function requireNative(name: string, load: () => void): void {
  requireOnce(name, () => findFile(name) ?? nativeFile(name, load));
}

/** Loads the stand-in for a module's C, if there is one. Like a shared library, it leaves no trace in `%INC`. */
export function requireStandIn(module: string): boolean {
  const name = standInFile(module);
  const file = findFile(name);
  if (!file) return false;
  compiledPackages.push(module);
  try {
    requireOnce(name, () => file);
  } finally {
    glob("main::INC").hash.delete(name);
  }
  return true;
}

/** `do FILE` */
export function doFile(context: Context, operand: Value): Result {
  const load = (chosen: Value): Result => doNamed(context, chosen);
  return hooks.aroundLoading ? hooks.aroundLoading(operand, "do", load) : load(operand);
}

function doNamed(context: Context, operand: Value): Result {
  const name = toCharacters(operand ?? "");
  if (name === "") fail("Missing or undefined argument to do");
  const file = isUnsafePath(name, "pathname for do") ? undefined : findFile(name, operand);
  if (!file) {
    hooks.compiler?.explainMissing(name);
    return void evalError.scalar.set("");
  }
  const depth = enterEval(context, { kind: "do", text: name });
  try {
    return compileFile(name, file)(arrayIn(glob("main::_")), context);
  } catch (thrown) {
    failEval(depth, thrown);
    return nothing(context);
  } finally {
    leaveEval(depth);
  }
}

hooks.loadModule = (name: string): void => {
  if (findFile(name)) requireFile(name);
};
hooks.loadStandIn = requireStandIn;
