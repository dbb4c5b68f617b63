import type { Body } from "../../../runtime/values/code.ts";
import type { Subroutine } from "../../ast/index.ts";
import type { EvalFamilies } from "../cache/eval-families.ts";
import type { EvalCache } from "../cache/evals.ts";
import type { Compilation } from "./compilation.ts";
import { SingleMentions } from "./single-mentions.ts";

/** Gives the body of a file without parsing it, where it can. `aborted` is what follows its compile errors. */
export interface FileCache {
  load(compilation: Compilation, source: string, aborted: string): Body;
  /** Those of earlier runs, where they are kept. */
  evals(): EvalCache | undefined;
}

/** What all the compilations of one program share. */
export class Session {
  /** Some code has mentioned `%SIG`, so a built program needs a thread that can take signals. */
  signals = false;
  /** False under `--no-optimize`. */
  optimize = true;
  /** How many literals an `overload::constant` handler has replaced. */
  constants = 0;
  readonly mentions: SingleMentions = new SingleMentions();
  /** The named subs that have been called, if a build wants to know. */
  calledSubs: Set<Subroutine> | undefined;
  cache: FileCache | undefined;
  evals: EvalCache | undefined;
  /** Bundles for a browser do without. */
  families: EvalFamilies | undefined;
  /** Saves V8's compiled form of the engine when the program has ended. */
  keepEngineCode: ((tuned: boolean, newCode: boolean) => void) | undefined;
  /** Runs Perl code at compile time. A build limits how long that may take. */
  supervisor: ((action: () => void) => void) | undefined;
  private isSupervised = false;

  /** The outermost action's limit covers those within it. */
  supervised(action: () => void): void {
    if (!this.supervisor || this.isSupervised) return action();
    this.isSupervised = true;
    try {
      this.supervisor(action);
    } finally {
      this.isSupervised = false;
    }
  }
}
