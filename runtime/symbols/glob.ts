import { type ArrayValue, array } from "../values/array.ts";
import type { Code } from "../values/code.ts";
import { toNumber } from "../values/convert.ts";
import { type HashValue, hash } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { release, retain, temporary } from "../values/lifetime.ts";
import { type Package, Referent, type ReferentNotes } from "../values/referent.ts";
import { releaseCell, Scalar } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import { Boxed, inherit, type Numeric, type Text } from "../values/value.ts";

/** The variables of one name. After `*a = *b` two globs share them. */
export class Slots {
  count = 1;
  scalar = new Scalar();
  array: ArrayValue | undefined = undefined;
  hash: HashValue | undefined = undefined;
  code: Code | undefined = undefined;
  io: Referent | undefined = undefined;
  format: Code | undefined = undefined;

  /** `owner` is the glob that they were made for, whose name the shared glob shows. */
  constructor(readonly owner: Glob) {}

  free(): void {
    releaseCell(this.scalar);
    release(this.array);
    release(this.hash);
    release(this.io);
    release(this.code);
    release(this.format);
  }
}

/** Whether a scalar has been named. Every glob has one here, but in perl it does not exist until then. */
export const namedScalars: WeakMap<Slots, boolean> = /* @__PURE__ */ new WeakMap();

declare module "../values/hooks.ts" {
  interface Hooks {
    /** Sees each glob that is given a handle, in a program that calls methods. */
    handleSet?: (glob: Glob) => void;
  }
}

/** A symbol. As a value it is a reference, `\*name`; the glob itself, `*name`, is a `GlobValue`. */
export class Glob {
  count = 0;
  stash: Package | undefined = undefined;
  notes: ReferentNotes | undefined = undefined;
  slots: Slots;
  /** The sigils of the slots that another package assigned. */
  imported = "";
  /** Code holds it without a count, so it must outlive its entry in the stash. */
  linked = false;
  /** What perl's stash would hold: nothing yet, a `bare` sub or constant, or the glob. See `bare-entries.ts`. */
  entry: "none" | "bare" | "glob" = "none";

  home: Package;
  name: string;

  constructor(home: Package, name: string, slots?: Slots) {
    this.home = home;
    this.name = name;
    this.slots = slots ?? new Slots(this);
    if (slots) slots.count++;
  }

  get type(): string {
    return "GLOB";
  }
  get fullName(): string {
    return `${this.home.name}::${this.name}`;
  }
  get scalar(): Scalar {
    return this.slots.scalar;
  }

  get array(): ArrayValue {
    return (this.slots.array ??= array());
  }

  get hash(): HashValue {
    return (this.slots.hash ??= hash());
  }

  /** Stores a handle, which the glob then holds. */
  setHandle(handle: Referent): void {
    const old = this.slots.io;
    this.slots.io = retain(handle);
    hooks.handleSet?.(this);
    release(old);
  }

  free(): void {
    if (this.expire() && --this.slots.count === 0) this.slots.free();
  }

  static {
    inherit(Glob, Referent);
  }
}

export interface Glob extends Referent {}

/** `*name` as a scalar holds it: a glob of its own that shares the slots which the original had at the time. */
export class GlobValue extends Boxed {
  count = 0;
  readonly glob: Glob;

  /** An entry of a stash is no copy but the glob `itself`. */
  constructor(original: Glob, itself = false) {
    super();
    this.glob = retain(itself ? original : new Glob(original.home, original.name, original.slots));
  }

  override get cellType(): string {
    return "GLOB";
  }

  asText(): Text {
    return textFrom(`*${this.glob.slots.owner.fullName}`);
  }
  asNumber(operation?: string): Numeric {
    return toNumber(this.asText(), operation);
  }
  asBoolean(): boolean {
    return true;
  }

  override free(): void {
    release(this.glob);
  }
}

export function globValue(glob: Glob): GlobValue {
  return temporary(new GlobValue(glob));
}

export function globItself(glob: Glob): GlobValue {
  return temporary(new GlobValue(glob, true));
}
