import { generate, type Options } from "astring";
import * as b from "./builders.ts";

/** A position in the output and the one in the Perl that it came from. Lines count from 1, columns from 0. */
export type Mapping = [line: number, column: number, sourceLine: number, sourceColumn: number];

interface Position {
  line: number;
  column: number;
}

/** Prints code that only V8 will read. */
export function printUnindented(statements: b.JsStatement[]): string {
  return generate(b.program(statements), { indent: "" });
}

/** Prints a module, and adds to `mappings`. */
export function print(items: b.JsModuleItem[], mappings: Mapping[]): string {
  // astring hands over the same mapping object each time, so its numbers are copied out.
  const sourceMap = {
    addMapping({ generated, original }: { generated: Position; original: Position }): void {
      mappings.push([generated.line, generated.column, original.line, original.column]);
    },
  };
  return generate(b.program(items), { sourceMap } as Options<null>);
}
