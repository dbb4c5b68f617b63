import hongKong from "iconv-lite/encodings/tables/big5-added";
import cp950 from "iconv-lite/encodings/tables/cp950";
import DIFFERENCES from "../../../native/encode/differences/tw.ts";
import { multibyteTable, type Table } from "../../../native/encode/package-tables.ts";
import { addTables } from "../../../native/encode/tables.ts";

export function baseOf(name: string): Table {
  return name === "big5-hkscs" ? multibyteTable(cp950, hongKong) : multibyteTable(cp950);
}

export default function load(): void {
  addTables(DIFFERENCES, baseOf);
}
