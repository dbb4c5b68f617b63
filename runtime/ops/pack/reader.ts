import { decodeSequence, sequenceLength } from "../../encodings/utf8.ts";
import { fail } from "../../values/errors.ts";
import { detached } from "../../values/pieces.ts";
import type { Numeric } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { charactersIn, offsetByCharacters } from "./offsets.ts";

/** A position in the string being unpacked. */
export class Reader {
  /** In bytes. */
  offset = 0;

  constructor(
    /** The UTF-8 of the string if that is flagged. */
    readonly bytes: string,
    /** Whether a flagged string is read as characters (`C0`) rather than as bytes of its UTF-8 (`U0`). */
    public inCharacters: boolean,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** The offset that lies this many characters from `origin`. It is outside the string if they are not there. */
  offsetFrom(origin: number, distance: number, inBytes = false): number {
    return this.inCharacters && !inBytes ? offsetByCharacters(this.bytes, origin, distance) : origin + distance;
  }

  /** How many characters lie between `origin` and here. */
  distanceFrom(origin: number, inBytes = false): number {
    if (!this.inCharacters || inBytes) return this.offset - origin;
    const between = this.bytes.slice(Math.min(origin, this.offset), Math.max(origin, this.offset));
    return charactersIn(between) * (origin > this.offset ? -1 : 1);
  }

  /** Up to `count` characters, as they are held. */
  slice(count: number): string {
    const start = this.offset;
    this.offset = Math.min(this.offsetFrom(start, count), this.bytes.length);
    return detached(this.bytes.slice(start, this.offset), this.bytes.length);
  }

  character(): Numeric {
    if (!this.inCharacters) return this.bytes.charCodeAt(this.offset++);
    const code = decodeSequence(this.bytes, this.offset);
    if (code < 0) fail("Malformed UTF-8 string in unpack");
    this.offset += sequenceLength(this.bytes.charCodeAt(this.offset));
    return code;
  }

  /** Up to `count` characters, each cut to a byte. */
  octets(count: number, letter: string): string {
    if (!this.inCharacters) return this.slice(count);
    let octets = "";
    let wraps = false;
    while (octets.length < count && !this.atEnd) {
      const code = this.character();
      wraps ||= code > 255;
      octets += String.fromCharCode(typeof code === "number" ? code & 255 : Number(code & 255n));
    }
    const subject = "cbBhHw".includes(letter) ? "Character" : "Character(s)";
    if (wraps) warnIf("unpack", `${subject} in '${letter}' format wrapped in unpack`);
    return octets;
  }
}
