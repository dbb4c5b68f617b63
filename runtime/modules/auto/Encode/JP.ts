import eucJp from "iconv-lite/encodings/tables/eucjp";
import shiftJis from "iconv-lite/encodings/tables/shiftjis";
import DIFFERENCES from "../../../native/encode/differences/jp.ts";
import { multibyteTable, rawTable, type Table } from "../../../native/encode/package-tables.ts";
import { addTables } from "../../../native/encode/tables.ts";

export function baseOf(name: string): Table {
  if (name === "jis0201-raw") return new Map();
  if (name === "cp932" || name === "shiftjis") return multibyteTable(shiftJis);
  return name === "euc-jp" ? multibyteTable(eucJp) : rawTable(multibyteTable(eucJp), name === "jis0212-raw" ? 0x8f : 0);
}

export default function load(): void {
  addTables(DIFFERENCES, baseOf);
}
