/** No more arguments than every engine takes. */
const CHUNK = 8192;

export function newBytes(size: number): Uint8Array {
  return new Uint8Array(size);
}

export function bytesOfText(text: string): Uint8Array {
  return newBytes(text.length).map((_, index) => text.charCodeAt(index));
}

export function textOfBytes(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let from = start; from < end; from += CHUNK) {
    // An ordinary array is spread several times faster than a typed one.
    const codes = new Array<number>(Math.min(end - from, CHUNK));
    for (let index = 0; index < codes.length; index++) codes[index] = bytes[from + index];
    text += String.fromCharCode(...codes);
  }
  return text;
}
