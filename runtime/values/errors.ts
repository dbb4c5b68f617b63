import { hooks, type TraceStep } from "./hooks.ts";
import { retain } from "./lifetime.ts";
import { site } from "./site.ts";
import { textFrom } from "./text.ts";
import type { Value } from "./value.ts";

/** What `die` throws. It is no `Error`, whose stack trace costs ten times the throw. It holds a count on its value. */
export class PerlException {
  readonly pragmas = site.pragmas;
  readonly file = site.pragmas.file;
  readonly line = site.line;
  readonly trace: TraceStep[] | undefined = hooks.trace?.();

  constructor(readonly value: Value) {
    retain(value);
  }
}

/** What leaves a function without being an error, so that `eval` lets it through: `exit`, `last`, `goto`. */
export abstract class Jump {}

export class Exit extends Jump {
  readonly trace: TraceStep[] | undefined = hooks.trace?.();

  constructor(readonly status: number) {
    super();
  }
}

/** A fault of pl2js, or code that a build lacks. Perl that caught it would go on to a wrong answer, so it ends the program. */
export class Fatal extends Jump {
  readonly file: string = site.pragmas.file;
  readonly line: number = site.line;

  constructor(readonly message: string) {
    super();
  }
}

/** The ` at FILE line N.` that ends a message. */
export function location(): string {
  const place = site.line > 0 ? ` at ${site.pragmas.file} line ${site.line}` : "";
  return `${place}${hooks.inputPosition?.() ?? ""}${program.phase === "DESTRUCT" ? " during global destruction" : ""}.\n`;
}

export const program: { phase: "START" | "CHECK" | "INIT" | "RUN" | "END" | "DESTRUCT" } = { phase: "START" };

/** All of dying but the throw. */
export function exceptionFor(value: Value): PerlException {
  hooks.die?.(value);
  hooks.unwinding?.(value);
  return new PerlException(value);
}

/** Dies with a finished message or an object. */
export function raise(value: Value): never {
  throw exceptionFor(value);
}

/** Dies with a message, to which the file and line are added. */
export function fail(message: string): never {
  raise(textFrom(message + location()));
}
