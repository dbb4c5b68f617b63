import { generate, type Options } from "astring";
import * as b from "./builders.ts";
import { readablePrinters } from "./layout.ts";

/** A position in the output and the one in the Perl that it came from. Lines count from 1, columns from 0. */
export type Mapping = [line: number, column: number, sourceLine: number, sourceColumn: number];

interface Position {
  line: number;
  column: number;
}

const CHUNK_LENGTH = 8192;

/** Joins as it goes. Appending to one string would keep a node for every token alive to the end. */
class Output {
  private readonly chunks: string[] = [];
  private chunk = "";

  write(code: string): void {
    this.chunk += code;
    if (this.chunk.length < CHUNK_LENGTH) return;
    // Reading a character makes V8 flatten the string.
    this.chunk.charCodeAt(0);
    this.chunks.push(this.chunk);
    this.chunk = "";
  }

  toString(): string {
    return this.chunks.join("") + this.chunk;
  }
}

function printWith(items: b.JsModuleItem[], options: object): string {
  const output = new Output();
  generate(b.program(items), { output, ...options } as unknown as Options<null>);
  return output.toString();
}

/** Prints code that only V8 will read. */
export function printUnindented(statements: b.JsStatement[]): string {
  return printWith(statements, { indent: "" });
}

/** Prints a module, and adds to `mappings`. */
export function print(items: b.JsModuleItem[], mappings: Mapping[]): string {
  // astring hands over the same mapping object each time, so its numbers are copied out.
  const sourceMap = {
    addMapping({ generated, original }: { generated: Position; original: Position }): void {
      mappings.push([generated.line, generated.column, original.line, original.column]);
    },
  };
  return printWith(items, { sourceMap, generator: readablePrinters() }).replaceAll(" \n", "\n");
}
