import cp936 from "iconv-lite/encodings/tables/cp936";
import DIFFERENCES from "../../../native/encode/differences/cn.ts";
import { multibyteTable, rawTable, type Table } from "../../../native/encode/package-tables.ts";
import { addTables } from "../../../native/encode/tables.ts";

export function baseOf(name: string): Table {
  return name === "gb2312-raw" ? rawTable(multibyteTable(cp936)) : multibyteTable(cp936);
}

export default function load(): void {
  addTables(DIFFERENCES, baseOf);
}
