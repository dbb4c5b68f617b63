import { failUsage } from "../../../native/stand-ins/usage.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters } from "../../../values/convert.ts";
import { rename } from "../../Sub/Util.ts";

export default function load(): void {
  defineNatives("Sub::Name", {
    subname(values) {
      if (values.length !== 2) failUsage("Sub::Name::subname", "name, sub");
      return rename(toCharacters(values[0]), values[1]);
    },
  });
}
