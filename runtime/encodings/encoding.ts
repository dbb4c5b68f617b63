import { codePointIn } from "../values/code-points.ts";
import type { Numeric } from "../values/value.ts";

/** What stands for malformed bytes or for a character that the encoding lacks. Undefined stops the conversion there. */
export type Repair = (fault: string) => string | undefined;

/** One stream, in one direction. */
export interface Converter {
  /** With `more`, an incomplete sequence at the end waits in `rest` for the next chunk. */
  convert(chunk: string, more?: boolean): string;
  /** The input that has not been converted. */
  rest: string;
}

export interface Encoding {
  /** Encode's canonical name. */
  readonly name: string;
  readonly mimeName?: string;
  /** From bytes to characters. By default malformed bytes become U+FFFD. */
  decoder(repair?: Repair): Converter;
  /** From characters to bytes. `repair` gives characters, which are encoded in turn; by default `?` or U+FFFD. */
  encoder(repair?: Repair): Converter;
}

/** How far a conversion got before a fault, and the fault's length. `incomplete` means that more input might mend it. */
export interface Run {
  output: string;
  end: number;
  faultLength: number;
  incomplete?: boolean;
}

export type Step = (input: string, start: number) => Run;

function converter(step: Step, repair: Repair): Converter {
  return {
    rest: "",
    convert(chunk: string, more = false): string {
      const input = this.rest + chunk;
      let output = "";
      let offset = 0;
      while (offset < input.length) {
        const run = step(input, offset);
        output += run.output;
        offset = run.end;
        if (offset === input.length || (more && run.incomplete)) break;
        const substitute = repair(input.slice(offset, offset + run.faultLength));
        if (substitute === undefined) break;
        output += substitute;
        offset += run.faultLength;
      }
      this.rest = input.slice(offset);
      return output;
    },
  };
}

export function decoderOf(step: Step, repair: Repair = () => "\ufffd"): Converter {
  return converter(step, repair);
}

/** `lastResort` is the bytes for a character of a repair that cannot be encoded either. */
export function encoderOf(
  step: Step,
  substitute: string,
  repair: Repair = () => substitute,
  lastResort = "",
): Converter {
  return converter(step, (character) => {
    const replacement = repair(character);
    return replacement && converter(step, () => lastResort).convert(replacement);
  });
}

/** Builds a long string from very short ones, without the tree that adding them up would make. */
export class Output {
  private done = "";
  private units: number[] = [];

  addUnit(unit: number): void {
    if (this.units.push(unit) >= 8192) this.text();
  }

  add(piece: string): void {
    for (let index = 0; index < piece.length; index++) this.addUnit(piece.charCodeAt(index));
  }

  text(): string {
    this.done += String.fromCharCode.apply(undefined, this.units);
    this.units = [];
    return this.done;
  }
}

/** An encoding step from the bytes of each code point, undefined where there are none. */
export function eachCharacter(bytesFor: (code: Numeric) => string | undefined): Step {
  return (input, start) => {
    const output = new Output();
    for (let end = start; end < input.length; ) {
      const unit = input.charCodeAt(end);
      const code = unit < 0xd800 ? unit : codePointIn(input, end);
      const units = code > 0xffff ? 2 : 1;
      const bytes = bytesFor(code);
      if (bytes === undefined) return { output: output.text(), end, faultLength: units };
      output.add(bytes);
      end += units;
    }
    return { output: output.text(), end: input.length, faultLength: 0 };
  };
}
