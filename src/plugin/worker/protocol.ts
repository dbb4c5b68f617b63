// What a module that is imported with `?worker` and its worker say to each other.

/** A value to be cloned, in which an empty object stands for each Perl object or sub. Cloning keeps their identity. */
export interface Parcel {
  value: unknown;
  handles: Map<object, number>;
}

/** The handle of the module's exports. */
export const EXPORTS = 0;

export type Request =
  /** `path` leads from the handle to a function, as `["add", "list"]` does. */
  | { kind: "call"; call: number; handle: number; path: string[]; args: Parcel }
  | { kind: "dispose" | "forget"; handle: number };

/** A failure is an error's properties, since cloning keeps only a few. */
export interface Reply {
  call: number;
  failed: boolean;
  result: Parcel;
}

export const DISPOSE: symbol = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** Copies arrays and plain objects, with their cycles, and puts in what `replace` gives for any part. */
function substituted(value: unknown, replace: (part: object) => object | undefined, copies = new Map()): unknown {
  if (Object(value) !== value) return value;
  const part = value as Record<string, unknown>;
  if (copies.has(part)) return copies.get(part);
  const replacement = replace(part);
  const isData =
    !replacement && (Array.isArray(part) || [Object.prototype, null].includes(Object.getPrototypeOf(part)));
  const copy = replacement ?? (isData ? (Array.isArray(part) ? new Array(part.length) : {}) : part);
  copies.set(part, copy);
  for (const key of isData ? Object.keys(part) : []) {
    const item = substituted(part[key], replace, copies);
    if (key !== "__proto__") copy[key as keyof object] = item as never;
    else Object.defineProperty(copy, key, { value: item, writable: true, enumerable: true, configurable: true });
  }
  return copy;
}

export function packed(value: unknown, handleOf: (part: object) => number | undefined): Parcel {
  const handles = new Map<object, number>();
  const standIn = (part: object): object | undefined => {
    const handle = handleOf(part);
    if (handle === undefined) return undefined;
    const marker = {};
    handles.set(marker, handle);
    return marker;
  };
  return { value: substituted(value, standIn), handles };
}

export function unpacked({ value, handles }: Parcel, objectFor: (handle: number) => object): unknown {
  if (handles.size === 0) return value;
  return substituted(value, (part) => (handles.has(part) ? objectFor(handles.get(part) as number) : undefined));
}
