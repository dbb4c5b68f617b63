/** The bit of `$^H` that says that `%^H` has an `overload::constant` handler, for each kind of literal. */
export const LITERAL_HINT = { integer: 0x1000, float: 0x2000, binary: 0x4000, q: 0x8000, qr: 0x10000 } as const;
