// V8 makes a slice of a string a view, which keeps all of that string alive.

/** A shorter slice is a copy already. */
const SHORTEST_VIEW = 13;
/** What a view of a shorter string wastes is not worth a copy. */
export const LARGE_STRING = 1024;

/** So many characters at either end of a growing string can be read without a copy of the whole. */
export const EDGE_LENGTH = 128;

/** A piece of a string of `wholeLength`, as a string of its own if it is a small part of a large one. @inline */
export function detached(piece: string, wholeLength: number): string {
  const { length } = piece;
  if (wholeLength < LARGE_STRING || length < SHORTEST_VIEW || length * 2 > wholeLength) return piece;
  const copy = piece.slice(0, length - 1) + piece[length - 1];
  // Looking at a concatenation flattens it, and lets go of its parts.
  copy.charCodeAt(0);
  return copy;
}
