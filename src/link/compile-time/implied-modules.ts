import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { splitName } from "../../../runtime/symbols/stash.ts";

// Perl's standard modules load one another, and programs come to rely on it: `use Carp; @ISA = qw(Exporter)`.
// Ours load less, so what perl's would have loaded is loaded for the file that names it.

/** Each module, with those that load it in perl. Nearly all load those of `COMMON`. */
const LOADED_BY: Record<string, string> = {
  Carp: `AnyDBM_File B::Deparse B::Hooks::EndOfScope Benchmark Class::Struct Compress::Raw::Zlib Compress::Zlib
    Data::Dumper Digest::file DirHandle Encode Encode::Guess Env File::Temp File::stat FileHandle Filter::Simple
    FindBin HTTP::Tiny Hash::Util I18N::Langinfo IO IO::Dir IO::File IO::Handle IO::Pipe IO::Poll IO::Seekable
    IO::Socket IPC::Open2 IPC::Open3 JSON::PP Math::BigInt POSIX Pod::Usage SDBM_File SelectSaver Socket Storable
    Sys::Hostname Test::Builder Tie::Array Tie::Handle Tie::Hash Tie::RefHash Tie::Scalar Time::Local Time::Piece
    Unicode::Normalize diagnostics experimental sigtrap`,
  Config: `B::Deparse DynaLoader Env File::Copy Math::Complex Math::Trig Pod::Usage Test::Builder Tie::RefHash
    User::pwent diagnostics lib locale`,
  Cwd: `File::Copy File::Find File::Path File::Spec File::Spec::Functions File::Temp FindBin IO::Dir Module::Load
    Pod::Usage`,
  Encode: "Encode::Guess PerlIO::encoding Pod::Usage",
  Errno: "English File::Temp HTTP::Tiny IO::Socket",
  Fcntl: `Compress::Zlib Digest::SHA Encode Encode::Guess File::Temp File::stat FileHandle HTTP::Tiny IO::Dir IO::File
    IO::Seekable IO::Socket::IP POSIX Pod::Usage Storable Test::Builder`,
  "File::Basename": "File::Find File::Path File::Temp FindBin",
  "File::Path": "File::Temp",
  "File::Spec": `File::Copy File::Find File::Path File::Spec::Functions File::Temp FindBin IO::Dir Module::Load
    Pod::Usage`,
  "File::stat": "IO::Dir",
  "IO::File": "Compress::Zlib FileHandle IO::Dir",
  "IO::Handle": `Compress::Zlib File::Temp FileHandle HTTP::Tiny IO::Dir IO::File IO::Pipe IO::Poll IO::Seekable
    IO::Socket`,
  "IO::Socket::INET": "HTTP::Tiny IO::Socket",
  "IO::Socket::UNIX": "HTTP::Tiny IO::Socket",
  "List::Util": `B::Hooks::EndOfScope Compress::Zlib File::Find File::Temp JSON::PP Math::BigInt Math::Complex
    Math::Trig Scalar::Util Sub::Util Test::Builder Tie::RefHash Time::Piece`,
  "MIME::Base64": "MIME::QuotedPrint",
  POSIX: "HTTP::Tiny IO::Socket::IP Test::Builder",
  "Scalar::Util": `Compress::Zlib File::Find File::Temp JSON::PP Math::BigInt Math::Complex Math::Trig Test::Builder
    Tie::RefHash Time::Piece`,
  SelectSaver: "File::Temp FileHandle IO::File IO::Handle",
  Socket: "HTTP::Tiny IO::Socket",
  Storable: "Encode Encode::Guess",
  Symbol: `Compress::Zlib DirHandle File::Temp FileHandle HTTP::Tiny IO::Dir IO::File IO::Handle IO::Pipe IO::Poll
    IO::Seekable IO::Socket IPC::Open2 IPC::Open3 Pod::Usage SelectSaver`,
  "Text::Tabs": "Text::Wrap diagnostics",
  "Tie::Hash": "POSIX SDBM_File Test::Builder Tie::RefHash",
  "Time::HiRes": "Benchmark File::Copy Test::Builder",
  "Time::Local": "Time::Piece",
  bytes: `Compress::Raw::Zlib Compress::Zlib Data::Dumper Encode Encode::Guess HTTP::Tiny JSON::PP Pod::Usage
    Unicode::Normalize charnames`,
  overload: `File::Copy File::Temp File::stat Filter::Simple Getopt::Long IO::Dir JSON::PP Math::BigInt Math::Complex
    Math::Trig Pod::Usage Time::Piece bigint`,
};

const COMMON = ["Exporter", "warnings"];

const loaders: Record<string, string[]> = {};

function loadersOf(module: string): string[] {
  return (loaders[module] ??= LOADED_BY[module].split(/\s+/).map(moduleFile));
}

const IMPLIED_MODULES = [...COMMON, ...Object.keys(LOADED_BY)];

/** Those of them whose names a text has in it, also in the old spelling with an apostrophe. */
export function impliedIn(text: string): string[] {
  const hasApostrophe = text.includes("'");
  return IMPLIED_MODULES.filter(
    (module) =>
      text.includes(module) || (hasApostrophe && module.includes("::") && text.includes(module.replace("::", "'"))),
  );
}

/** The one of them that a qualified name belongs to. */
export function impliedHomeOf(name: string): string | undefined {
  const [home] = splitName(name);
  return Object.hasOwn(LOADED_BY, home) ? home : undefined;
}

/** Those of the `IMPLIED_MODULES` that perl would have loaded by now, and that are not. */
export function missingImplied(modules: string[]): string[] {
  const loaded = runtime.glob("main::INC").hash;
  const isOurs = (file: string): boolean => {
    const path = loaded.get(file);
    return typeof path === "string" && path.startsWith(STANDARD_FOLDER);
  };
  const isImplied = (module: string): boolean =>
    COMMON.includes(module)
      ? loaded.names().some((file) => /^[A-Z]/.test(file) && isOurs(file))
      : loadersOf(module).some(isOurs);
  return modules.filter((module) => !loaded.has(moduleFile(module)) && isImplied(module));
}
