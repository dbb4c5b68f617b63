// The weights that the Unicode Collation Algorithm derives for what its table lacks. A revision is a number of UTS #10.

/** A first code point, and the last as of each revision. */
type Block = [first: number, lasts: Record<number, number>];

// biome-ignore format: a table
const CORE_IDEOGRAPHS: Block[] = [
  [0x4e00, { 0: 0x9fa5, 14: 0x9fbb, 18: 0x9fc3, 20: 0x9fcb, 24: 0x9fcc, 32: 0x9fd5, 36: 0x9fea, 38: 0x9fef, 43: 0x9ffc }],
  [0xfa0e, { 0: 0xfa0f }], [0xfa11, { 0: 0xfa11 }], [0xfa13, { 0: 0xfa14 }], [0xfa1f, { 0: 0xfa1f }],
  [0xfa21, { 0: 0xfa21 }], [0xfa23, { 0: 0xfa24 }], [0xfa27, { 0: 0xfa29 }],
];

// biome-ignore format: a table
const OTHER_IDEOGRAPHS: Block[] = [
  [0x3400, { 0: 0x4db5, 43: 0x4dbf }], [0x20000, { 8: 0x2a6d6, 43: 0x2a6dd }], [0x2a700, { 20: 0x2b734 }],
  [0x2b740, { 22: 0x2b81d }], [0x2b820, { 32: 0x2cea1 }], [0x2ceb0, { 36: 0x2ebe0 }], [0x30000, { 43: 0x3134a }],
];

/** Tangut, Nushu and Khitan, each with a first weight of its own. */
// biome-ignore format: a table
const SCRIPTS: [weight: number, blocks: Block[]][] = [
  [0xfb00, [[0x17000, { 34: 0x187ec, 38: 0x187f1, 40: 0x187f7 }], [0x18800, { 34: 0x18af2, 43: 0x18aff }], [0x18d00, { 43: 0x18d08 }]]],
  [0xfb01, [[0x1b170, { 36: 0x1b2fb }]]],
  [0xfb02, [[0x18b00, { 43: 0x18cd5 }]]],
];

function isIn(blocks: Block[], code: number, revision: number): boolean {
  return blocks.some(
    ([first, lasts]) =>
      code >= first && Object.entries(lasts).some(([since, last]) => revision >= +since && code <= last),
  );
}

export function isUnifiedIdeograph(code: number, revision: number): boolean {
  return isIn(CORE_IDEOGRAPHS, code, revision) || isIn(OTHER_IDEOGRAPHS, code, revision);
}

/** The primary weights of the two elements. */
export function implicitWeights(code: number, revision: number): [number, number] {
  const script = SCRIPTS.find(([, blocks]) => isIn(blocks, code, revision));
  if (script) return [script[0], (code - script[1][0][0]) | 0x8000];
  const ordinary = isIn(CORE_IDEOGRAPHS, code, revision)
    ? 0xfb40
    : isIn(OTHER_IDEOGRAPHS, code, revision)
      ? 0xfb80
      : 0xfbc0;
  return [(revision < 9 ? 0xff80 : ordinary) + (code >> 15), code | 0x8000];
}
