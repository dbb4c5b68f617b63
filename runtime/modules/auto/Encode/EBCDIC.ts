import DIFFERENCES from "../../../native/encode/differences/ebcdic.ts";
import { addTables } from "../../../native/encode/tables.ts";

/** The package has none of these. */
export default function load(): void {
  addTables(DIFFERENCES, () => new Map());
}
