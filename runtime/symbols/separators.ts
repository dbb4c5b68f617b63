import { retain } from "../values/lifetime.ts";
import type { Scalar } from "../values/scalar.ts";
import { glob } from "./stash.ts";

// Perl heeds the scalars that `$/` and `$\` start as, and not what a loop or a glob assignment makes them stand for.

export const inputRecordSeparator: Scalar = retain(glob("/").scalar);
export const outputRecordSeparator: Scalar = retain(glob("\\").scalar);
