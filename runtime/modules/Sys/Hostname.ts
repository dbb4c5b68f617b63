import { machine } from "../../host/platform.ts";
import { declareExports } from "../../native/exporting.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { fail } from "../../values/errors.ts";

export default function load(): void {
  defineNatives("Sys::Hostname", {
    hostname: (values) =>
      values.length > 0
        ? fail("hostname() does not accepts arguments (it used to silently discard any provided)")
        : machine.uname()[1],
  });
  declareExports("Sys::Hostname", { version: "1.24", byDefault: ["hostname"] });
}
