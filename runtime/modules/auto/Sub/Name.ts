import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters } from "../../../values/convert.ts";
import { rename } from "../../Sub/Util.ts";

export default function load(): void {
  defineNatives("Sub::Name", { subname: ([name, code]) => rename(toCharacters(name), code) });
}
