import { hexByte, unquoteBytes } from "../../encodings/quoted-printable.ts";
import { declareExports } from "../../native/exporting.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";

const LINE_LENGTH = 76;

/** Breaks a quoted line with `=`, never inside an escape. The last piece may fill the column that the `=` would take. */
function foldQuoted(line: string, lineEnd: string, endsHard: boolean): string {
  let folded = "";
  let start = 0;
  while (line.length - start > (endsHard ? LINE_LENGTH : LINE_LENGTH - 1)) {
    let end = start + LINE_LENGTH - 1;
    if (line[end - 1] === "=") end -= 1;
    else if (line[end - 2] === "=") end -= 2;
    folded += `${line.slice(start, end)}=${lineEnd}`;
    start = end;
  }
  return folded + line.slice(start) + (endsHard ? lineEnd : line && `=${lineEnd}`);
}

function encodeQuotedPrintable([data, ending, binary]: Value[]): string {
  const lineEnd = toCharacters(ending ?? "\n");
  const quoted = operandBytes(data).replace(/[^\t\n -<>-~]|[\t ](?=[\t ]*(?:\n|$))/g, (byte) => `=${hexByte(byte)}`);
  if (lineEnd === "") return quoted.replaceAll("\n", "=0A");
  const lines = isTrue(binary) ? [quoted.replaceAll("\n", "=0A")] : quoted.split("\n");
  return lines.map((line, index) => foldQuoted(line, lineEnd, index < lines.length - 1)).join("");
}

function decodeQuotedPrintable([data]: Value[]): string {
  const lines = operandBytes(data).replace(/(?<![\t ])[\t ]*\r?\n/g, "\n");
  return lines.split("=\n").map(unquoteBytes).join("");
}

export default function load(): void {
  declareExports("MIME::QuotedPrint", { version: "3.16", byDefault: ["encode_qp", "decode_qp"] });
  defineNatives("MIME::QuotedPrint", {
    "encode_qp($;$$)": encodeQuotedPrintable,
    "encode($;$$)": encodeQuotedPrintable,
    "decode_qp($)": decodeQuotedPrintable,
    "decode($)": decodeQuotedPrintable,
  });
}
