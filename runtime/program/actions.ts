import { caught } from "../ops/eval.ts";
import { invoke } from "../symbols/calls.ts";
import { callStack, enterFrame, unwindTo } from "../symbols/frames.ts";
import { callMethod } from "../symbols/methods.ts";
import { findGlob, glob, passingGlob, stashNamed } from "../symbols/stash.ts";
import { type Body, Code, type Traits } from "../values/code.ts";
import { program } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, retain } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { LIST, type Value, VOID } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { compiling, resumeCompiling } from "./compiling.ts";
import { requirePerl, usePerl } from "./perl-version.ts";
import { phaseBlocks } from "./phases.ts";
import { propagate, requireFile } from "./require.ts";

// What compiling does besides making code. The compiler calls these as it parses, and a built module when it loads.
// Each takes its file, line and package from `site`.

export function begin(body: Body): void {
  if (compiling.pragmas !== site.pragmas) resumeCompiling(site.pragmas);
  const { depth } = callStack;
  // The block leaves its name in the stash, so a package that only has a `use` is not empty.
  const { fullName } = glob(`${site.pragmas.package}::BEGIN`);
  enterFrame(undefined, VOID, false).evaluating = { kind: "block" };
  try {
    invoke(retain(new Code({ name: fullName }, body)), [], VOID);
    freeTemporaries();
  } catch (thrown) {
    propagate(caught(depth, thrown), "BEGIN failed--compilation aborted");
  }
  unwindTo(depth);
}

export interface UseOptions {
  version?: Value;
  /** The import list; null for `use Module ()`. */
  list?: Value[] | Body | null;
  /** `no Module` */
  unimport?: boolean;
}

/** `use`. Without a module, the version is perl's. */
export function use(module: string | undefined, { version, list = [], unimport }: UseOptions = {}): void {
  const { pragmas, line } = site;
  begin((args) => {
    const override = findGlob("CORE::GLOBAL::require")?.slots.code;
    const file = module && `${module.replaceAll("::", "/")}.pm`;
    if (override?.body) invoke(override, [file ?? version], VOID);
    else if (file) requireFile(file);
    if (module === undefined) return void (unimport ? requirePerl(version, false) : usePerl(version));
    if (version !== undefined) callMethod("VERSION", [textFrom(module), version], VOID);
    if (list === null) return undefined;
    const values = typeof list === "function" ? listOf(list(args, LIST)) : list;
    Object.assign(site, { pragmas, line });
    return callMethod(unimport ? "unimport" : "import", [textFrom(module), ...values], VOID);
  });
}

/** Queues an END, INIT, CHECK or UNITCHECK block. */
export function phaseBlock(phase: "UNITCHECK" | keyof typeof phaseBlocks, traits: Traits, body: Body): Code {
  const code = retain(new Code(traits, body));
  const late =
    phase === "CHECK"
      ? program.phase !== "START" && program.phase !== "CHECK"
      : phase === "INIT" && /RUN|END|DESTRUCT/.test(program.phase);
  if (late) warnIf("void", `Too late to run ${phase} block`);
  else (phase === "UNITCHECK" ? compiling.unitChecks : phaseBlocks[phase]).push(code);
  hooks.cancelEndBlocks = () => void phaseBlocks.END.splice(0);
  return code;
}

/** A warning that the compiler gave, which a built program gives again at the same point. */
export function compileWarning(message: string): void {
  hooks.warn?.(textFrom(message));
}

export function declarePackage(name: string, version?: Value): void {
  stashNamed(name);
  if (version !== undefined) passingGlob(`${name}::VERSION`).scalar.set(version);
}
