import pages from "iconv-lite/encodings/sbcs-data-generated";
import DIFFERENCES from "../../../native/encode/differences/byte.ts";
import { singleByteTable, type Table } from "../../../native/encode/package-tables.ts";
import { addTables } from "../../../native/encode/tables.ts";

/** The package's nearest page, where it does not go by Encode's name. */
const PAGES: Record<string, string> = {
  MacIcelandic: "maciceland",
  MacRomanian: "macromania",
  MacRumanian: "macromania",
};

export function baseOf(name: string): Table {
  return singleByteTable(pages, PAGES[name] ?? name.toLowerCase().replaceAll("-", ""));
}

export default function load(): void {
  addTables(DIFFERENCES, baseOf);
}
