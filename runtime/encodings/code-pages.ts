import { toByteArray } from "../values/code-points.ts";
import type { Numeric } from "../values/value.ts";
import { decoderOf, type Encoding, eachCharacter, encoderOf, Output, type Step } from "./encoding.ts";

/** ASCII and Latin-1, whose bytes are their code points. */
export function identityEncoding(name: string, mimeName: string, outside: RegExp): Encoding {
  const step: Step = (input, start) => {
    outside.lastIndex = start;
    const match = outside.exec(input);
    const end = match?.index ?? input.length;
    return { output: input.slice(start, end), end, faultLength: match?.[0].length ?? 0 };
  };
  return {
    name,
    mimeName,
    decoder: (repair) => decoderOf(step, repair),
    encoder: (repair) => encoderOf(step, "?", repair),
  };
}

/** What a sequence of bytes stands for: a character, `""` if it is the start of one, or undefined. */
export type Lookup = (sequence: string) => string | undefined;

/** Asks the host's decoder. */
export function hostLookup(label: string): Lookup {
  const decoder = new TextDecoder(label);
  return (sequence) => {
    const character = decoder.decode(toByteArray(sequence), { stream: true });
    // Ends the stream, so that the start of a sequence does not wait there for the next call.
    decoder.decode();
    return character.includes("\ufffd") ? undefined : character;
  };
}

function reverseTable(lookUp: Lookup): Map<Numeric, string> {
  const table = new Map<Numeric, string>();
  const visit = (prefix: string): void => {
    for (let byte = prefix ? 0x40 : 0; byte < 256; byte++) {
      const sequence = prefix + String.fromCharCode(byte);
      const character = lookUp(sequence);
      const code = character?.codePointAt(0);
      if (character === "" && sequence.length < (sequence[0] === "\x8f" ? 3 : 2)) visit(sequence);
      else if (code !== undefined && !table.has(code)) table.set(code, sequence);
    }
  };
  visit("");
  return table;
}

/** A stateless code page of one or more bytes to a character. Its tables fill as they are used. `substitute` is the bytes for a `?` that it lacks. */
export function tableEncoding(
  name: string,
  mimeName: string | undefined,
  lookUp: Lookup,
  makeReverse = () => reverseTable(lookUp),
  substitute?: string,
): Encoding {
  const known = new Map<number, string | undefined>();
  let reverse: Map<Numeric, string> | undefined;
  const decode: Step = (input, start) => {
    const output = new Output();
    let end = start;
    for (let length = 1; end + length <= input.length; length++) {
      let key = 0;
      for (let index = 0; index < length; index++) key = (key << 8) | input.charCodeAt(end + index);
      let character = known.get(key);
      if (character === undefined && !known.has(key))
        known.set(key, (character = lookUp(input.slice(end, end + length))));
      if (character === undefined) return { output: output.text(), end, faultLength: 1 };
      if (character === "") continue;
      output.add(character);
      end += length;
      length = 0;
    }
    return { output: output.text(), end, faultLength: input.length - end, incomplete: true };
  };
  const encode = eachCharacter((code) => (reverse ??= makeReverse()).get(code));
  return {
    name,
    mimeName,
    decoder: (repair) => decoderOf(decode, repair),
    encoder: (repair) => encoderOf(encode, "?", repair, substitute),
  };
}
