import cp949 from "iconv-lite/encodings/tables/cp949";
import DIFFERENCES from "../../../native/encode/differences/kr.ts";
import { multibyteTable, rawTable, type Table } from "../../../native/encode/package-tables.ts";
import { addTables } from "../../../native/encode/tables.ts";

export function baseOf(name: string): Table {
  return name === "ksc5601-raw" ? rawTable(multibyteTable(cp949)) : multibyteTable(cp949);
}

export default function load(): void {
  addTables(DIFFERENCES, baseOf);
}
