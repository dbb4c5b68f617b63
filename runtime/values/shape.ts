export const MAX_FIELDS = 64;
const MAX_SHAPES = 20000;
/** Only the first so many shapes may be for keys that no text spells, which may be mere data. */
const MAX_GUESSED_SHAPES = 2000;
/** Losing a key other than its last leaves a record one only while it is small, and only so many times in a program. */
const MAX_SHRINKING_FIELDS = 12;
const MAX_SHRINKINGS = 300;
const REFUSALS_KEPT = 4;
/** How many shapes a `Field` can know at once. */
const LINES = 16;

/** Keys that some program text spells out. Any other makes a shape only if it keeps coming, so that a dictionary's keys make few. */
const fieldNames = new Set<string>();
let shapes = 0;
let shrinkings = 0;

/** The keys of a hash that is used as a record, in order. Hashes built alike share one. */
export class Shape {
  /** Where a `Field` notes what it has learnt of this shape. */
  readonly line = (shapes++ % LINES) * 2;
  private indexes: Map<string, number> | undefined = undefined;
  private readonly successors = new Map<string, Shape>();
  /** The key that was last added to a hash of this shape, and the shape that came of it. The next hash likely does the same. */
  nextKey: string | undefined = undefined;
  next: Shape = this;
  /** The last keys that were given no shape. */
  private refused: string[] = [];
  /** By the index of the key that is lost. */
  private readonly smaller: (Shape | undefined)[] = [];

  constructor(
    readonly keys: readonly string[],
    private readonly parent?: Shape,
  ) {}

  /** -1 when absent. */
  indexOf(key: string): number {
    const { keys } = this;
    if (keys.length < 6) {
      for (let index = 0; index < keys.length; index++) if (keys[index] === key) return index;
      return -1;
    }
    this.indexes ??= new Map(this.keys.map((name, index) => [name, index]));
    return this.indexes.get(key) ?? -1;
  }

  /** The shape with one key more, or undefined if the hash should become a dictionary. */
  with(key: string): Shape | undefined {
    let successor = this.successors.get(key);
    if (successor === undefined && this.keys.length < MAX_FIELDS && shapes < MAX_SHAPES && this.admits(key)) {
      successor = new Shape([...this.keys, key], this);
      this.successors.set(key, successor);
    }
    if (successor !== undefined) {
      this.nextKey = key;
      this.next = successor;
    }
    return successor;
  }

  /** The same with one key fewer. */
  without(index: number): Shape | undefined {
    const { keys, smaller } = this;
    if (index === keys.length - 1) return this.parent;
    if (smaller[index] === undefined && keys.length <= MAX_SHRINKING_FIELDS && shrinkings++ < MAX_SHRINKINGS)
      smaller[index] = shapeWith(keys.toSpliced(index, 1));
    return smaller[index];
  }

  private admits(key: string): boolean {
    if (fieldNames.has(key)) return true;
    if (shapes >= MAX_GUESSED_SHAPES || !/^[a-z_]\w{0,30}$/i.test(key)) return false;
    if (this.refused.includes(key)) return true;
    this.refused = [key, ...this.refused.slice(0, REFUSALS_KEPT - 1)];
    return false;
  }
}

export const EMPTY_SHAPE: Shape = new Shape([]);
/** The shape of every hash that is no record. No field ever remembers it. */
export const DICTIONARY: Shape = new Shape([]);
/** That of no hash. */
const UNKNOWN: Shape = new Shape([]);

/** A constant key, which remembers where it was last found. */
export class Field {
  shape: Shape = UNKNOWN;
  index = 0;
  /** Other shapes, each followed by the key's index in it. */
  private known: (Shape | number)[] | undefined = undefined;
  /** For a dictionary: where the key last was, and its hash once that is known. */
  place = 0;
  hash = -1;
  /** The shape that the key was last added to, and the one that came of it. */
  before: Shape = UNKNOWN;
  after: Shape = UNKNOWN;

  constructor(readonly name: string) {}

  /** Whether records of this shape have the key, whose `index` is then right for them. */
  locate(shape: Shape): boolean {
    const { known } = this;
    const index =
      known !== undefined && known[shape.line] === shape ? (known[shape.line + 1] as number) : this.learn(shape);
    if (index < 0) return false;
    this.shape = shape;
    this.index = index;
    return true;
  }

  private learn(shape: Shape): number {
    const index = shape.indexOf(this.name);
    if (index >= 0 && this.shape === UNKNOWN) return index;
    this.known ??= new Array<Shape | number>(2 * LINES).fill(0);
    this.known[shape.line] = shape;
    return (this.known[shape.line + 1] = index);
  }
}

export function field(name: string): Field {
  fieldNames.add(name);
  return new Field(name);
}

function shapeWith(keys: string[]): Shape | undefined {
  return keys.reduce<Shape | undefined>((shape, key) => shape?.with(key), EMPTY_SHAPE);
}

/** The shape of a hash constructor whose keys are distinct constants. */
export function shape(keys: string[]): Shape {
  for (const key of keys) fieldNames.add(key);
  return shapeWith(keys) ?? new Shape(keys);
}
