import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";

// Perl's standard modules load one another, and programs come to rely on it: `use Carp; @ISA = qw(Exporter)`.
// Ours load less, so what perl's would have loaded is loaded for the file that names it.

/** Each module, with those that load it in perl. Nearly all load those of `COMMON`. */
const LOADED_BY: Record<string, string> = {
  Carp: `AnyDBM_File Compress::Zlib Data::Dumper DirHandle Encode Encode::Guess File::Temp File::stat
    FileHandle Filter::Simple FindBin Hash::Util IO IO::Dir IO::File IO::Handle IO::Pipe IO::Seekable
    IPC::Open2 IPC::Open3 JSON::PP Math::BigInt POSIX SDBM_File SelectSaver Socket Storable
    Sys::Hostname Test::Builder Tie::Array Tie::Handle Tie::Hash Tie::Scalar Time::Local Time::Piece
    Unicode::Normalize diagnostics experimental sigtrap`,
  Config: "DynaLoader File::Copy Test::Builder diagnostics lib locale",
  Cwd: "File::Copy File::Find File::Path File::Spec File::Spec::Functions File::Temp FindBin IO::Dir",
  Encode: "Encode::Guess",
  Fcntl: `Compress::Zlib Digest::SHA Encode Encode::Guess File::Temp File::stat FileHandle IO::Dir IO::File
    IO::Seekable POSIX Storable Test::Builder`,
  "File::Basename": "File::Find File::Path File::Temp FindBin",
  "File::Path": "File::Temp",
  "File::Spec": "File::Copy File::Find File::Path File::Spec::Functions File::Temp FindBin IO::Dir",
  "IO::File": "Compress::Zlib FileHandle IO::Dir",
  "IO::Handle": "Compress::Zlib File::Temp FileHandle IO::Dir IO::File IO::Pipe IO::Seekable",
  "List::Util": `Compress::Zlib File::Find File::Temp JSON::PP Math::BigInt Scalar::Util Sub::Util Test::Builder
    Time::Piece`,
  POSIX: "Test::Builder",
  "Scalar::Util": "Compress::Zlib File::Find File::Temp JSON::PP Math::BigInt Test::Builder Time::Piece",
  Storable: "Encode Encode::Guess",
  Symbol: `Compress::Zlib DirHandle File::Temp FileHandle IO::Dir IO::File IO::Handle IO::Pipe IO::Seekable
    IPC::Open2 IPC::Open3 SelectSaver`,
  bytes: "Compress::Zlib Data::Dumper Encode Encode::Guess JSON::PP Unicode::Normalize charnames",
  overload: `File::Copy File::Temp File::stat Filter::Simple Getopt::Long IO::Dir JSON::PP Math::BigInt
    Time::Piece`,
};

const COMMON = ["Exporter", "warnings"];

const loaders: Record<string, string[]> = {};

function loadersOf(module: string): string[] {
  return (loaders[module] ??= LOADED_BY[module].split(/\s+/).map(moduleFile));
}

const IMPLIED_MODULES = [...COMMON, ...Object.keys(LOADED_BY)];

/** Those of them whose names a text has in it, also in the old spelling with an apostrophe. */
export function impliedIn(text: string): string[] {
  return IMPLIED_MODULES.filter(
    (module) => text.includes(module) || (module.includes("::") && text.includes(module.replace("::", "'"))),
  );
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
