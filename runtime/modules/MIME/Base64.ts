import { decodeBase64, unpaddedBase64 } from "../../encodings/base64.ts";
import { declareExports } from "../../native/exporting.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";

function encodeBase64([data, ending]: Value[]): string {
  const digits = btoa(operandBytes(data));
  const lineEnd = toCharacters(ending ?? "\n");
  return lineEnd === "" ? digits : digits.replace(/.{1,76}/g, (line) => line + lineEnd);
}

export default function load(): void {
  declareExports("MIME::Base64", {
    version: "3.16",
    byDefault: ["encode_base64", "decode_base64"],
    onRequest: ["encode_base64url", "decode_base64url", "encoded_base64_length", "decoded_base64_length"],
  });
  const decode = ([text]: Value[]): string => decodeBase64(toCharacters(text));
  defineNatives("MIME::Base64", {
    "encode_base64($;$)": encodeBase64,
    "encode($;$)": encodeBase64,
    "decode_base64($)": decode,
    "decode($)": decode,
    "encoded_base64_length($;$)": (values) => encodeBase64(values).length,
    "decoded_base64_length($)": (values) => decode(values).length,
    encode_base64url: ([data]) => unpaddedBase64(operandBytes(data)).replaceAll("+", "-").replaceAll("/", "_"),
    decode_base64url: ([text]) => decodeBase64(toCharacters(text).replaceAll("-", "+").replaceAll("_", "/")),
  });
}
