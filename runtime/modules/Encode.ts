import { addSpareEncodings } from "../encodings/registry.ts";
import { decodeUtf8 } from "../encodings/utf8.ts";
import { convert, type Direction, FALLBACKS, FLAGS } from "../native/encode/conversion.ts";
import {
  CLASSES,
  defineEncoding,
  encodingBehind,
  findEncodingObject,
  listEncodings,
  nameOf,
} from "../native/encode/objects.ts";
import { rarePages } from "../native/encode/rare-pages.ts";
import { declareExports } from "../native/exporting.ts";
import { hasUtf8Flag, utf8Of } from "../ops/strings/utf8-functions.ts";
import { requireFile, requireNative } from "../program/require.ts";
import { callScalar } from "../symbols/calls.ts";
import { parentList } from "../symbols/inheritance.ts";
import { scalarMethod } from "../symbols/methods.ts";
import { glob } from "../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { MalformedString } from "../values/malformed-string.ts";
import { hasPart } from "../values/optional-parts.ts";
import { Referent } from "../values/referent.ts";
import { type Scalar, temporaryCell } from "../values/scalar.ts";
import { utf8 } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import loadEncoding from "./Encode/Encoding.ts";

function convertWith(name: Value, direction: Direction, source: Scalar, check: Value): Value {
  if (name === undefined) fail("Encoding name should not be undef");
  const object = findEncodingObject(name) ?? fail(`Unknown encoding '${toCharacters(name)}'`);
  const encoding = encodingBehind(object);
  if (encoding) return convert(encoding, direction, source, check);
  if (source.get() === undefined) return undefined;
  return scalarMethod(direction, object, isTrue(check) ? source : temporaryCell(source.get()), check ?? 0);
}

/** A function or a method: the encoding, the text and CHECK. */
function converting(direction: Direction): Native {
  return ([name, text, check], _context, args) =>
    convertWith(name, direction, isTrue(check) ? args.cell(1) : temporaryCell(text), check);
}

function fromTo(cell: Scalar, [, from, to, check]: Value[]): Value {
  const text = temporaryCell(convertWith(from, "decode", temporaryCell(cell.get()), undefined));
  const bytes = cell.set(convertWith(to, "encode", text, check));
  return bytes === undefined ? undefined : toCharacters(bytes).length;
}

function flagged(bytes: string): Value {
  const characters = decodeUtf8(bytes);
  return characters === undefined ? new MalformedString(bytes) : utf8(characters);
}

/** Sets or clears the flag and leaves the bytes alone. */
function forceFlag(on: boolean): Native {
  return ([value], _context, args) => {
    if (value === undefined || value instanceof Referent || typeof value === "number") return undefined;
    const was = hasUtf8Flag(value);
    if (was !== on) args.cell(0).set(on ? flagged(toCharacters(value)) : utf8Of(value));
    return was;
  };
}

function findMimeEncoding([name]: Value[]): Value {
  const object = findEncodingObject(name);
  const mimeName = object && scalarMethod("mime_name", object);
  return mimeName && toCharacters(mimeName).toLowerCase() === toCharacters(name).toLowerCase() ? object : undefined;
}

export const requires = ["Encode/Alias.pm"];

/** Encode::Alias is loaded once a program has aliases of its own. */
function callAlias(name: string, values: Value[]): Value {
  requireFile("Encode/Alias.pm");
  return callScalar(glob(`Encode::Alias::${name}`), values);
}

const BY_DEFAULT = `decode decode_utf8 encode encode_utf8 str2bytes bytes2str encodings find_encoding find_mime_encoding
  clone_encoding`.split(/\s+/);
const OPTIONAL = "_utf8_off _utf8_on define_alias define_encoding from_to is_utf8 perlio_ok resolve_alias".split(" ");

export default function load(): void {
  if (hasPart("encodings")) addSpareEncodings(rarePages());
  requireNative("Encode/Encoding.pm", loadEncoding);
  const [encode, decode] = [converting("encode"), converting("decode")];
  for (const kind of CLASSES) {
    glob(`${kind}::ISA`, parentList).array.push("Encode::Encoding");
    defineNatives(kind, { encode, decode });
  }
  defineConstants("Encode", { ...FLAGS, ...FALLBACKS });
  defineNatives("Encode", {
    "encode($$;$)": encode,
    "decode($$;$)": decode,
    "str2bytes($$;$)": encode,
    "bytes2str($$;$)": decode,
    "encode_utf8($)": ([text]) => (text === undefined ? undefined : utf8Of(text)),
    "decode_utf8($;$)": ([bytes, check], _context, args) =>
      convertWith("utf8", "decode", isTrue(check) ? args.cell(0) : temporaryCell(bytes), check),
    "from_to($$$;$)": (values, _context, args) => fromTo(args.cell(0), values),
    "is_utf8($;$)": ([value, check]) => hasUtf8Flag(value) && !(isTrue(check) && value instanceof MalformedString),
    "_utf8_on($)": forceFlag(true),
    "_utf8_off($)": forceFlag(false),
    "find_encoding($;$)": ([name]) => findEncodingObject(name),
    getEncoding: ([, name]) => findEncodingObject(name),
    "clone_encoding($)": ([name]) => findEncodingObject(name),
    "find_mime_encoding($;$)": findMimeEncoding,
    "resolve_alias($)": ([name]) => (findEncodingObject(name) ? nameOf(findEncodingObject(name)) : []),
    define_encoding: defineEncoding,
    define_alias: (values) => callAlias("define_alias", values),
    find_alias: (values) => callAlias("find_alias", values),
    // Perl's own Encode.pm calls this to set up the basic encodings, which here are made when they are asked for.
    "onBOOT()": () => [],
    encodings: (values) => listEncodings(values.length > 1),
    perlio_ok: ([name]) => (findEncodingObject(name) ? scalarMethod("perlio_ok", findEncodingObject(name)) : 0),
  });
  const fallbacks = Object.keys(FALLBACKS);
  const constants = [...fallbacks, ...Object.keys(FLAGS)];
  // Perl lets these be imported too, though it does not define them.
  const optional = ["is_8bit", "is_16bit", "utf8_upgrade", "utf8_downgrade", ...OPTIONAL, ...constants];
  declareExports("Encode", {
    version: "3.19",
    byDefault: BY_DEFAULT,
    onRequest: optional,
    tags: { all: [...BY_DEFAULT, ...optional], default: BY_DEFAULT, fallbacks, fallback_all: constants },
  });
}
