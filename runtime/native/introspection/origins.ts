import { moduleFile } from "../../program/module-files.ts";
import { STANDARD_FOLDER } from "../../program/standard-modules.ts";
import { splitName } from "../../symbols/stash.ts";
import type { Code } from "../../values/code.ts";
import { DEFAULT_HINTS, type Pragmas } from "../../values/site.ts";

/** The packages that are TypeScript here and Perl in perl. */
const PERL_PACKAGES =
  `Carp Compress::Zlib Data::Dumper Encode::Encoding Errno Exporter Exporter::Heavy JSON::PP Math::BigInt
  XSLoader _charnames base bytes charnames constant experimental feature fields filetest if integer less lib locale
  open overload overloading parent sort strict subs vars vmsish warnings warnings::register`.split(/\s+/);

/** Where a sub was compiled, or would have been by perl. Undefined for one that is written in C there. */
export function originOf({ traits }: Code): Pragmas | undefined {
  if (traits.pragmas || traits.constant) return traits.pragmas;
  const [home, name] = splitName(traits.name);
  return PERL_PACKAGES.includes(home) || name === "import"
    ? { package: home, file: `${STANDARD_FOLDER}/${moduleFile(home)}`, hints: DEFAULT_HINTS }
    : undefined;
}
