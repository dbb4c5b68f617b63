/** The starts of a text's rotations, in sorted order. Each round doubles the length of the prefixes that are in order. */
export function sortRotations(text: Uint8Array): Int32Array {
  const { length } = text;
  let ranks = Int32Array.from(text);
  let spare = Int32Array.from(text.keys());
  const order = new Int32Array(length);
  const starts = new Int32Array(Math.max(length, 256) + 1);
  for (let span = 0; span < length; span = 2 * span || 1) {
    // `spare` is in the order of the second halves, and a stable sort by the first halves follows.
    if (span > 0) for (let index = 0; index < length; index++) spare[index] = (order[index] + length - span) % length;
    starts.fill(0);
    for (let index = 0; index < length; index++) starts[ranks[index] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    for (let index = 0; index < length; index++) order[starts[ranks[spare[index]]]++] = spare[index];
    let rank = (spare[order[0]] = 0);
    for (let index = 1; index < length; index++) {
      const before = order[index - 1];
      const here = order[index];
      if (ranks[before] !== ranks[here] || ranks[(before + span) % length] !== ranks[(here + span) % length]) rank++;
      spare[here] = rank;
    }
    if (rank === length - 1) break;
    [ranks, spare] = [spare, ranks];
  }
  return order;
}
