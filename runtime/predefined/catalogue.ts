import { environmentVariable } from "../io/processes/environment.ts";
import { signalsVariable } from "../io/processes/signals.ts";
import { startTimeVariable } from "../io/time/time.ts";
import { defineUtf8 } from "../ops/strings/utf8-functions.ts";
import { defineRe } from "../regex/functions.ts";
import { defineNamedCaptureTies } from "../regex/named-capture-ties.ts";
import {
  allCapturesVariable,
  capturesVariable,
  lastClosedVariable,
  matchEndVariable,
  matchVariable,
  postmatchVariable,
  prematchVariable,
} from "../regex/variables.ts";
import type { Installer } from "../symbols/stash.ts";
import { builtinPackage } from "./builtin.ts";
import { dynaLoaderPackage } from "./dynaloader.ts";
import { errnoVariable } from "./errno.ts";
import { formatNameVariable, formatTextVariable, minusVariable, pageVariable } from "./formats.ts";
import { hintsVariable, warningBitsVariable } from "./hints.ts";
import {
  argvHandle,
  autoflushVariable,
  defaultLayersVariable,
  inputSeparatorVariable,
  lastHandleVariable,
  lineNumberVariable,
  lowerCaseHandle,
  outputSeparatorVariable,
  systemDescriptorsVariable,
} from "./input-output.ts";
import { internalsPackage } from "./internals.ts";
import {
  arrayBaseVariable,
  evalErrorVariable,
  evalStateVariable,
  listSeparatorVariable,
  perlVersionVariable,
  phaseVariable,
  safeLocalesVariable,
  subscriptSeparatorVariable,
  switchVariable,
  warningSwitchVariable,
} from "./language.ts";
import { mroPackage } from "./mro.ts";
import { definePerlIO } from "./perlio.ts";
import {
  childStatusVariable,
  identityVariable,
  interpreterVariable,
  nativeStatusVariable,
  processIdVariable,
  systemNameVariable,
} from "./process.ts";
import { versionObjectVariable, versionPackage } from "./version.ts";
import { warningsPackage } from "./warnings.ts";

/**
 * What perl has before any `use`. Emitted code imports by name only the installers that it needs, so each is also
 * exported from the runtime; this catalogue is linked only where names are computed at run time.
 */

/** Variables of `main` that are more than a plain slot, by name. An installer serves every sigil of its name. */
export const VARIABLES: Readonly<Record<string, Installer>> = {
  // Language
  '"': listSeparatorVariable,
  ";": subscriptSeparatorVariable,
  "@": evalErrorVariable,
  "]": perlVersionVariable,
  "\x16": versionObjectVariable,
  "[": arrayBaseVariable,
  "\x03": switchVariable,
  "\x04": switchVariable,
  "\x10": switchVariable,
  "\x14AINT": switchVariable,
  "\x13AFE_LOCALES": safeLocalesVariable,
  "\x17": warningSwitchVariable,
  "\x07LOBAL_PHASE": phaseVariable,
  "\x13": evalStateVariable,
  "\x17ARNING_BITS": warningBitsVariable,
  "\x08": hintsVariable,
  // Patterns
  "&": matchVariable,
  "`": prematchVariable,
  "'": postmatchVariable,
  "\x0dATCH": matchVariable,
  "\x10REMATCH": prematchVariable,
  "\x10OSTMATCH": postmatchVariable,
  "+": matchEndVariable,
  "-": minusVariable,
  "\x0e": lastClosedVariable,
  "\x03APTURE": capturesVariable,
  "\x03APTURE_ALL": allCapturesVariable,
  // Formats
  "~": formatNameVariable,
  "^": formatNameVariable,
  "%": pageVariable,
  "=": pageVariable,
  ":": formatTextVariable,
  "\x01": formatTextVariable,
  "\x0c": formatTextVariable,
  // Input, output and processes
  "|": autoflushVariable,
  ".": lineNumberVariable,
  "/": inputSeparatorVariable,
  "\\": outputSeparatorVariable,
  "\x06": systemDescriptorsVariable,
  "\x0cAST_FH": lastHandleVariable,
  "\x0fPEN": defaultLayersVariable,
  ARGV: argvHandle,
  stdin: lowerCaseHandle,
  stdout: lowerCaseHandle,
  stderr: lowerCaseHandle,
  "!": errnoVariable,
  "\x05": errnoVariable,
  "?": childStatusVariable,
  "\x03HILD_ERROR_NATIVE": nativeStatusVariable,
  $: processIdVariable,
  "\x0f": systemNameVariable,
  "\x14": startTimeVariable,
  "\x18": interpreterVariable,
  "\x15NICODE": switchVariable,
  "<": identityVariable,
  ">": identityVariable,
  "(": identityVariable,
  ")": identityVariable,
  ENV: environmentVariable,
  SIG: signalsVariable,
};

/** Packages with built-in subs. An installer may be called more than once. */
export const PACKAGES: Readonly<Record<string, () => void>> = {
  // Language
  warnings: warningsPackage,
  builtin: builtinPackage,
  version: versionPackage,
  Internals: internalsPackage,
  constant: internalsPackage,
  DynaLoader: dynaLoaderPackage,
  mro: mroPackage,
  next: mroPackage,
  "maybe::next": mroPackage,
  // Strings
  utf8: defineUtf8,
  // Patterns
  re: defineRe,
  "Tie::Hash::NamedCapture": defineNamedCaptureTies,
  // Input and output
  PerlIO: definePerlIO,
  "PerlIO::Layer": definePerlIO,
};
