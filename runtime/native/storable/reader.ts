import { decodeUtf8 } from "../../encodings/utf8.ts";
import { blessInto } from "../../ops/objects.ts";
import { moduleFile } from "../../program/module-files.ts";
import { requireFile } from "../../program/require.ts";
import { literalPattern } from "../../regex/compile/dynamic.ts";
import { quoteRegex } from "../../regex/quoted.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { type Stash, stashNamed } from "../../symbols/stash.ts";
import type { ArrayValue } from "../../values/array.ts";
import { toCharacters } from "../../values/convert.ts";
import { versionString } from "../../values/dual.ts";
import type { Container } from "../../values/elements.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { fromBigInt } from "../../values/numerals.ts";
import type { Referent } from "../../values/referent.ts";
import { hiddenKeys, setReadOnly } from "../../values/restricted.ts";
import { Scalar, temporaryCell } from "../../values/scalar.ts";
import { textFrom, utf8 } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { weaken } from "../../values/weak.ts";
import { adopt, isBigNumber } from "./big-numbers.ts";
import {
  BLESS_OK,
  emptyThing,
  HOOK,
  KEY,
  KIND,
  MAJOR,
  MINOR,
  NATIVE_LAYOUT,
  referenceTo,
  stashOf,
  type Thing,
  TIE_OK,
} from "./format.ts";
import { retie, revive } from "./restoring.ts";

export interface Source {
  /** What to call it in a message. */
  readonly kind: "file" | "string";
  /** The next bytes: fewer than were asked for at the end. */
  take(length: number): string;
}

/** Thrown where an image stops short, for which Storable returns undef. */
class Truncation {}

/** An element of an array or hash. It gets a cell only if a later item repeats it. */
class Element {
  value: Value = undefined;
  private early: Scalar | undefined = undefined;
  private container: Container | undefined = undefined;
  private key: Value = undefined;

  cell(): Scalar {
    return this.container ? this.container.cell(this.key) : (this.early ??= temporaryCell());
  }

  /** A hash's key comes after its value, and what the value refers to may have repeated the element by then. */
  place(container: Container, key: Value): void {
    if (this.early) container.bind(key, this.early);
    container.set(key, this.value);
    this.container = container;
    this.key = key;
  }
}

/** The kinds of item that need no cell of their own. */
const PLAIN: ReadonlySet<number> = new Set([
  KIND.string,
  KIND.utf8,
  KIND.byte,
  KIND.integer,
  KIND.networkInteger,
  KIND.float,
  KIND.undefined,
  KIND.reference,
]);

/** The statement holds every thing that is read, so that later items can repeat it. */
class Reader {
  network = false;
  private minor = MINOR;
  readonly things: (Thing | Element)[] = [];
  private readonly scratch = new DataView(new ArrayBuffer(8));
  private readonly classes: Stash[] = [];

  constructor(
    private readonly source: Source,
    private readonly flags: number,
  ) {}

  private take(length: number): string {
    const bytes = this.source.take(length);
    if (bytes.length < length) throw new Truncation();
    return bytes;
  }

  private byte(): number {
    return this.take(1).charCodeAt(0);
  }

  private word(bigEndian = this.network): number {
    const bytes = this.take(4);
    let word = 0;
    for (let index = 0; index < 4; index++) word = word * 256 + bytes.charCodeAt(bigEndian ? index : 3 - index);
    return word;
  }

  private length(isLong: boolean | number): number {
    return isLong ? this.word() : this.byte();
  }

  private counted(isLong: boolean | number): string {
    return this.take(this.length(isLong));
  }

  private corrupted(): never {
    fail(`Corrupted storable ${this.source.kind} (binary v${MAJOR}.${this.minor})`);
  }

  header(): void {
    const version = this.source.take(2);
    if (version.length < 2) fail(`Magic number checking on storable ${this.source.kind} failed`);
    const major = version.charCodeAt(0) >> 1;
    this.minor = version.charCodeAt(1);
    this.network = (version.charCodeAt(0) & 1) === 1;
    if (major > MAJOR) fail(`Storable binary image v${major}.${this.minor} more recent than I am (v${MAJOR}.${MINOR})`);
    if (major < MAJOR) fail(`Storable binary image v${major}.${this.minor} is too old for pl2js to read`);
    const layout = NATIVE_LAYOUT.slice(0, this.minor < 2 ? -1 : undefined);
    if (!this.network && this.source.take(layout.length) !== layout) fail("Byte order is not compatible");
  }

  /** Numbers a thing before its contents are read, since they may repeat it. */
  private register<T extends Thing>(thing: T, stash: Stash | undefined): T {
    this.things.push(thing);
    if (stash && this.flags & BLESS_OK) blessInto(referenceTo(thing), stash);
    return thing;
  }

  private earlier(number: number): Thing {
    const thing = this.things[number] ?? fail(`Object #${number} should have been retrieved already`);
    return thing instanceof Element ? thing.cell() : thing;
  }

  private newClass(name: string): Stash {
    const stash = stashNamed(decodeUtf8(name) ?? name);
    this.classes.push(stash);
    return stash;
  }

  private earlierClass(index: number): Stash {
    return this.classes[index] ?? fail(`Class name #${index} should have been seen already`);
  }

  thing(stash?: Stash, kind: number = this.byte()): Thing {
    switch (kind) {
      case KIND.repeat:
        return this.earlier(this.word(true));
      case KIND.blessed:
      case KIND.blessedAgain: {
        const short = this.byte();
        const number = short & 128 ? this.word() : short;
        return this.thing(kind === KIND.blessed ? this.newClass(this.take(number)) : this.earlierClass(number));
      }
      case KIND.array:
        return this.array(this.register(emptyThing(1) as ArrayValue, stash));
      case KIND.hash:
      case KIND.flaggedHash:
        return this.hash(this.register(emptyThing(2) as HashValue, stash), kind === KIND.flaggedHash);
      case KIND.tiedScalar:
      case KIND.tiedArray:
      case KIND.tiedHash:
        return this.tied(this.register(emptyThing(kind === KIND.tiedScalar ? 0 : kind - KIND.tiedArray + 1), stash));
      case KIND.hooked:
        return this.hooked();
      case KIND.regex: {
        const source = this.counted(this.byte() & 1);
        const modifiers = this.counted(false);
        const text = modifiers.includes("u") ? textFrom(decodeUtf8(source) ?? source) : source;
        return this.register(quoteRegex(literalPattern(text, modifiers)), stash);
      }
      default:
        return this.scalar(this.register(temporaryCell(), stash), kind);
    }
  }

  private cell(kind?: number): Scalar {
    const thing = this.thing(undefined, kind);
    return thing instanceof Scalar ? thing : this.corrupted();
  }

  private element(kind: number): Element | Scalar {
    if (!PLAIN.has(kind)) return this.cell(kind);
    const element = new Element();
    this.things.push(element);
    element.value = kind === KIND.reference ? referenceTo(this.thing()) : this.value(kind);
    return element;
  }

  private eightBytes(): DataView {
    const bytes = this.take(8);
    for (let index = 0; index < 8; index++) this.scratch.setUint8(index, bytes.charCodeAt(index));
    return this.scratch;
  }

  /** Like Storable, it loads the class of an overloaded object if that has no overloading yet. */
  private scalar(cell: Scalar, kind: number): Scalar {
    const isOverloaded = kind === KIND.overloaded || kind === KIND.weakOverloaded;
    const isWeak = kind === KIND.weak || kind === KIND.weakOverloaded;
    if (!isOverloaded && !isWeak && kind !== KIND.reference) {
      cell.set(this.value(kind));
      return cell;
    }
    const target = this.thing();
    const stash = stashOf(target);
    if (isOverloaded && stash && !findMethod(stash, "((")) requireFile(moduleFile(stash.name));
    cell.set(referenceTo(target));
    if (isWeak) weaken(cell);
    return cell;
  }

  private characters(bytes: string): Text {
    return utf8(decodeUtf8(bytes) ?? this.corrupted());
  }

  private value(kind: number): Value {
    switch (kind) {
      case KIND.string:
      case KIND.longString:
        return this.counted(kind === KIND.longString);
      case KIND.utf8:
      case KIND.longUtf8:
        return this.characters(this.counted(kind === KIND.longUtf8));
      case KIND.byte:
        return this.byte() - 128;
      case KIND.networkInteger:
        return this.word(true) | 0;
      case KIND.integer:
        return fromBigInt(this.eightBytes().getBigInt64(0, true));
      case KIND.float:
        return this.eightBytes().getFloat64(0, true);
      case KIND.undefined:
      case KIND.theUndefined:
      case KIND.undefinedElement:
        return undefined;
      case KIND.theTrue:
      case KIND.true:
        return true;
      case KIND.theFalse:
      case KIND.false:
        return false;
      case KIND.version:
      case KIND.longVersion: {
        const spelling = this.counted(kind === KIND.longVersion);
        return versionString(toCharacters(this.value(this.byte())), spelling);
      }
      default:
        return this.unknown(kind);
    }
  }

  private unknown(kind: number): never {
    if (kind === KIND.code) fail("Can't eval, please set $Storable::Eval to a true value; pl2js does not restore subs");
    if (kind <= KIND.last) fail(`Storable data of type ${kind} is not supported by pl2js`);
    if (this.minor <= MINOR) this.corrupted();
    fail(
      `Storable binary image v${MAJOR}.${this.minor} contains data of type ${kind}. ` +
        `This Storable is v${MAJOR}.${MINOR} and can only handle data types up to ${KIND.last}`,
    );
  }

  private array(array: ArrayValue): ArrayValue {
    const size = this.word();
    for (let index = 0; index < size; index++) {
      const kind = this.byte();
      const element = this.element(kind);
      if (element instanceof Element) element.place(array, index);
      else if (kind !== KIND.theUndefined) array.bind(index, element);
    }
    if (array.size() < size) array.resize(size);
    return array;
  }

  private hash(hash: HashValue, isFlagged: boolean): HashValue {
    const isRestricted = isFlagged && (this.byte() & 1) === 1;
    for (let remaining = this.word(); remaining > 0; remaining--) {
      const element = this.element(this.byte());
      const flags = isFlagged ? this.byte() : 0;
      const name = this.counted(true);
      const key = flags & KEY.utf8 ? this.characters(name) : flags & KEY.wasUtf8 ? utf8(name) : name;
      if (flags & KEY.placeholder) hiddenKeys(hash).add(toCharacters(key));
      else if (element instanceof Element) element.place(hash, key);
      else hash.bind(key, element);
      if (isRestricted && flags & KEY.locked && hash.has(key)) setReadOnly(hash.cell(key), true);
    }
    if (isRestricted) setReadOnly(hash, true);
    return hash;
  }

  private tied(thing: Thing): Thing {
    if (!(this.flags & TIE_OK)) fail("Tying is disabled.");
    retie(thing, this.cell().get());
    return thing;
  }

  /** The reverse of the writer's `hooked`. The low two bits of the flags are the object's shape. */
  private hooked(): Thing {
    let flags = this.byte();
    if ((flags & 3) === 3) fail("A tied object with a STORABLE_freeze hook is not supported by pl2js");
    const number = this.things.length;
    const thing = this.register(emptyThing(flags & 3), undefined);
    for (; flags & HOOK.itemFollows; flags = this.byte()) this.thing();
    const classNumber = this.length(flags & HOOK.longClass);
    const stash = flags & HOOK.classIndex ? this.earlierClass(classNumber) : this.newClass(this.take(classNumber));
    const text = this.counted(flags & HOOK.longText);
    const extras: Referent[] = [];
    for (let remaining = flags & HOOK.hasList ? this.length(flags & HOOK.longList) : 0; remaining > 0; remaining--)
      extras.push(referenceTo(this.earlier(this.word(true))));
    if (!(this.flags & BLESS_OK)) return thing;
    blessInto(referenceTo(thing), stash);
    return (this.things[number] = revive(thing, stash, false, text, extras));
  }
}

/** A reference to what an image holds, and whether it was in network order. */
export function readImage(source: Source, flags: number): [Referent | undefined, network: boolean] {
  const reader = new Reader(source, flags);
  reader.header();
  try {
    const root = reader.thing();
    for (const thing of reader.things) if (thing instanceof HashValue && isBigNumber(thing)) adopt(thing);
    return [referenceTo(root), reader.network];
  } catch (thrown) {
    if (thrown instanceof Truncation) return [undefined, reader.network];
    throw thrown;
  }
}
