import { generate, type Options } from "astring";
import * as b from "./builders.ts";

/** A position in the output and the one in the Perl that it came from. Lines count from 1, columns from 0. */
export type Mapping = [line: number, column: number, sourceLine: number, sourceColumn: number];

interface Position {
  line: number;
  column: number;
}

/** Prints a module or a function's body, adding to `mappings` if that is given. */
export function print(items: b.JsModuleItem[], mappings?: Mapping[]): string {
  // astring hands over the same mapping object each time, so its numbers are copied out.
  const sourceMap = mappings && {
    addMapping({ generated, original }: { generated: Position; original: Position }): void {
      mappings.push([generated.line, generated.column, original.line, original.column]);
    },
  };
  return generate(b.program(items), { sourceMap } as Options<null>);
}
