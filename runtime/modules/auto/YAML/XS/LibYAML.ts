import { dumpYaml } from "../../../../native/yaml/dump.ts";
import { loadYaml } from "../../../../native/yaml/load.ts";
import { defineNatives } from "../../../../symbols/subs.ts";
import { toCharacters } from "../../../../values/convert.ts";

export default function load(): void {
  defineNatives("YAML::XS::LibYAML", {
    Load: ([text]) => loadYaml(toCharacters(text)),
    Dump: (_values, _context, args) => dumpYaml(args.aliases()),
    // The version whose layout `Dump` has.
    libyaml_version: () => "0.2.5",
  });
}
