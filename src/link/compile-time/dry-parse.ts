import type { Pragmas } from "../../../runtime/values/site.ts";
import type { Action, Unit } from "../../ast/index.ts";
import { CompileError } from "../../parse/compile-time.ts";
import { type CompileTime, type ParseOptions, parse } from "../../parse/index.ts";

export interface DryParse {
  /** As far as the parser came. */
  actions: Action[];
  unit?: Unit;
  error?: string;
}

/** A first look at source, which runs nothing and leaves no trace. It knows no imports, so it may fail on sound Perl. */
export function dryParse(text: string, pragmas: Pragmas, options: ParseOptions = {}): DryParse {
  const actions: Action[] = [];
  const nothing = (): undefined => undefined;
  const never = (): boolean => false;
  const inert: CompileTime = {
    pragmas,
    perform: (action) => void actions.push(action),
    leaveScope: nothing,
    filterSource: nothing,
    sub: nothing,
    isImported: never,
    hasSlot: never,
    hasPackage: never,
    mention: nothing,
    characterNamed: nothing,
    overloadConstant: nothing,
    warn: nothing,
  };
  try {
    return { unit: parse(text, inert, options), actions };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { actions, error: error.message };
  }
}
