import { encodeUtf8 } from "../../encodings/utf8.ts";
import { sortTexts } from "../../ops/sort.ts";
import { regexIn } from "../../regex/quoted.ts";
import { GlobValue } from "../../symbols/glob.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import type { Stash } from "../../symbols/stash.ts";
import { ties } from "../../symbols/tied.ts";
import { ArrayValue } from "../../values/array.ts";
import { fromUnits } from "../../values/code-points.ts";
import { isTrue, toCharacters, toText } from "../../values/convert.ts";
import { VersionString, WholeFloat } from "../../values/dual.ts";
import { HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import { hiddenKeys, isReadOnly } from "../../values/restricted.ts";
import { Scalar } from "../../values/scalar.ts";
import { charactersOf, isWide, textFrom } from "../../values/text.ts";
import type { Item, Numeric, Text, Value } from "../../values/value.ts";
import { isWeak } from "../../values/weak.ts";
import { arrayItem, hashItem } from "../elements.ts";
import { asPerlHasIt, isBigNumber } from "./big-numbers.ts";
import {
  freezeHook,
  HOOK,
  KEY,
  KIND,
  MAJOR,
  MINOR,
  NATIVE_LAYOUT,
  shapeOf,
  stashOf,
  type Thing,
  thingOf,
} from "./format.ts";
import { lostItem, setting } from "./restoring.ts";

/** Items are numbered in the order of writing, and one that comes again is written as its number. */
class Writer {
  private buffer = new Uint8Array(256);
  private size = 0;
  private items = 0;
  private readonly numbers = new Map<Thing, number>();
  private readonly classes = new Map<Stash, number>();
  private readonly canonical = isTrue(setting("canonical"));
  private readonly scratch = new DataView(new ArrayBuffer(8));

  constructor(private readonly network: boolean) {}

  byte(byte: number): void {
    if (this.size === this.buffer.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.size++] = byte;
  }

  bytes(bytes: string): void {
    for (let index = 0; index < bytes.length; index++) this.byte(bytes.charCodeAt(index));
  }

  image(): string {
    return fromUnits(this.buffer.subarray(0, this.size));
  }

  private word(word: number, bigEndian = this.network): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(word >> (bigEndian ? 24 - shift : shift));
  }

  private length(length: number, isLong: boolean): void {
    if (isLong) this.word(length);
    else this.byte(length);
  }

  private counted(bytes: string, isLong: boolean): void {
    this.length(bytes.length, isLong);
    this.bytes(bytes);
  }

  private element(item: Item): void {
    if (item instanceof Scalar) this.thing(item);
    else {
      this.items++;
      this.value(item, false);
    }
  }

  thing(thing: Thing): void {
    const known = this.numbers.get(thing);
    if (known !== undefined) {
      this.byte(KIND.repeat);
      this.word(known, true);
      return;
    }
    this.numbers.set(thing, this.items++);
    const stash = stashOf(thing);
    const frozen = stash && freezeHook(thing, stash, false);
    if (stash && frozen) this.hooked(thing, stash, ...frozen);
    else {
      if (stash) this.blessing(stash);
      this.contents(thing);
    }
  }

  /** A class's name the first time, and its number after that. From 128 up a length or number takes a word. */
  private blessing(stash: Stash): void {
    const index = this.classes.get(stash);
    const name = index === undefined ? encodeUtf8(stash.name) : "";
    const number = index ?? name.length;
    this.byte(index === undefined ? KIND.blessed : KIND.blessedAgain);
    if (number > 127) this.byte(128);
    this.length(number, number > 127);
    this.bytes(name);
    if (index === undefined) this.classes.set(stash, this.classes.size);
  }

  /** An object with `STORABLE_freeze`: the references that the hook returned, then its class, its text and their numbers. */
  private hooked(thing: Thing, stash: Stash, text: string, extras: Referent[]): void {
    this.byte(KIND.hooked);
    for (const extra of extras.map(thingOf)) {
      if (this.numbers.has(extra)) continue;
      this.byte(shapeOf(thing) | HOOK.itemFollows);
      this.thing(extra);
    }
    const index = this.classes.get(stash);
    const bytes = isWide(text) ? encodeUtf8(text) : text;
    const isLongClass = (index ?? stash.name.length) > 255;
    const flags =
      (isLongClass ? HOOK.longClass : 0) |
      (bytes.length > 255 ? HOOK.longText : 0) |
      (extras.length > 255 ? HOOK.longList : 0) |
      (index === undefined ? 0 : HOOK.classIndex) |
      (extras.length > 0 ? HOOK.hasList : 0);
    this.byte(shapeOf(thing) | flags);
    if (index === undefined) {
      this.counted(encodeUtf8(stash.name), isLongClass);
      this.classes.set(stash, this.classes.size);
    } else this.length(index, isLongClass);
    this.counted(bytes, bytes.length > 255);
    if (extras.length > 0) this.length(extras.length, extras.length > 255);
    for (const extra of extras) this.word(this.numbers.get(thingOf(extra)) as number, true);
  }

  private contents(thing: Thing): void {
    if (ties.has(thing)) {
      this.byte([KIND.tiedScalar, KIND.tiedArray, KIND.tiedHash][shapeOf(thing)]);
      this.element(ties.get(thing));
    } else if (thing instanceof Scalar) this.value(thing.get(), isWeak(thing));
    else if (thing instanceof ArrayValue) this.array(thing);
    else if (thing instanceof HashValue) this.hash(thing);
    else this.special(thing);
  }

  private special(referent: Referent): void {
    const regex = regexIn(referent);
    if (!regex) {
      this.text(lostItem(referent));
      return;
    }
    const source = typeof regex.source === "string" ? regex.source : encodeUtf8(charactersOf(regex.source));
    this.byte(KIND.regex);
    this.byte(source.length > 255 ? 1 : 0);
    this.counted(source, source.length > 255);
    this.counted(regex.modifiers, false);
  }

  private array(array: ArrayValue): void {
    this.byte(KIND.array);
    this.word(array.size());
    for (let index = 0; index < array.size(); index++) {
      if (array.has(index)) this.element(arrayItem(array, index));
      else this.absence();
    }
  }

  /** A hole in an array, or a key that a restricted hash allows and does not have. */
  private absence(): void {
    this.items++;
    this.byte(KIND.theUndefined);
  }

  /** Each value comes before its key. Keys have a byte of flags only if the hash is restricted or some key has the UTF8 flag. */
  private hash(hash: HashValue): void {
    const isRestricted = isReadOnly(hash);
    const allowed = isRestricted ? [...hash.keys(), ...[...hiddenKeys(hash)].map(textFrom)] : hash.keys();
    const keys = this.canonical ? sortTexts(allowed) : allowed;
    const isFlagged = isRestricted || keys.some((key) => typeof key !== "string");
    this.byte(isFlagged ? KIND.flaggedHash : KIND.hash);
    if (isFlagged) this.byte(+isRestricted);
    this.word(keys.length);
    const isNumber = isBigNumber(hash);
    for (const key of keys) {
      const name = toCharacters(key);
      const isEncoded = isFlagged && isWide(name);
      const isHidden = isRestricted && !hash.has(key);
      const item = isHidden ? undefined : hashItem(hash, key);
      const isLocked = isHidden || (isRestricted && item instanceof Scalar && isReadOnly(item));
      const locking = (isHidden ? KEY.placeholder : 0) | (isLocked ? KEY.locked : 0);
      if (isHidden) this.absence();
      else this.element((isNumber && asPerlHasIt(name, hash.get(key))) || item);
      if (isFlagged) this.byte(locking | (isEncoded ? KEY.utf8 : typeof key === "string" ? 0 : KEY.wasUtf8));
      this.counted(isEncoded ? encodeUtf8(name) : name, true);
    }
  }

  private value(value: Value, weak: boolean): void {
    if (value === undefined) this.byte(KIND.undefined);
    else if (typeof value === "number" || typeof value === "bigint") this.number(value);
    else if (value instanceof WholeFloat) this.number(value.number);
    else if (value instanceof GlobValue) this.text(lostItem(value.glob));
    else if (value instanceof Referent) {
      const isOverloaded = value.stash && findMethod(value.stash as Stash, "((");
      this.byte(
        weak ? (isOverloaded ? KIND.weakOverloaded : KIND.weak) : isOverloaded ? KIND.overloaded : KIND.reference,
      );
      this.thing(thingOf(value));
    } else {
      if (value instanceof VersionString) this.string(value.spelling, KIND.version, KIND.longVersion);
      this.text(toText(value));
    }
  }

  private string(bytes: string, shortKind: number, longKind: number): void {
    this.byte(bytes.length > 255 ? longKind : shortKind);
    this.counted(bytes, bytes.length > 255);
  }

  private text(text: Text): void {
    if (typeof text === "string") this.string(text, KIND.string, KIND.longString);
    else this.string(encodeUtf8(text.characters), KIND.utf8, KIND.longUtf8);
  }

  /** In network order only what fits 32 bits is stored as a number. */
  private number(number: Numeric): void {
    const isInteger = typeof number === "bigint" || Number.isSafeInteger(number);
    if (isInteger && number >= -128 && number <= 127) {
      this.byte(KIND.byte);
      this.byte(Number(number) + 128);
    } else if (this.network && typeof number === "number" && (number | 0) === number) {
      this.byte(KIND.networkInteger);
      this.word(number);
    } else if (this.network || (isInteger && number >= 2n ** 63n)) this.text(toText(number));
    else {
      if (isInteger) this.scratch.setBigInt64(0, BigInt(number), true);
      else this.scratch.setFloat64(0, number, true);
      this.byte(isInteger ? KIND.integer : KIND.float);
      for (let index = 0; index < 8; index++) this.byte(this.scratch.getUint8(index));
    }
  }
}

/** The image of what a reference refers to. */
export function writeImage(reference: Referent, network: boolean): string {
  const writer = new Writer(network);
  writer.byte(MAJOR * 2 + (network ? 1 : 0));
  writer.byte(MINOR);
  if (!network) writer.bytes(NATIVE_LAYOUT);
  writer.thing(thingOf(reference));
  return writer.image();
}
