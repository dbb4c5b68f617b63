import { findEncoding } from "../../../encodings/registry.ts";
import { defineDocuments } from "../../../native/libxml/perl/documents.ts";
import { defineElements } from "../../../native/libxml/perl/elements.ts";
import { defineNodes, encoded } from "../../../native/libxml/perl/nodes.ts";
import { HOME, unsupported } from "../../../native/libxml/perl/objects.ts";
import { parserMethods } from "../../../native/libxml/perl/parsing.ts";
import { defineQueries } from "../../../native/libxml/perl/queries.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters, toText } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { utf8 } from "../../../values/text.ts";
import type { Value } from "../../../values/value.ts";

/** By what a message calls it, the subs of each part that is missing. */
const MISSING = {
  "HTML parser": "_parse_html_string _parse_html_file _parse_html_fh",
  "HTML output": "Document::toStringHTML Document::serialize_html",
  "matching of patterns": "RegExp::_compile Pattern::_compilePattern",
  XInclude: "_processXIncludes",
  catalog: "load_catalog _default_catalog",
  externalEntityLoader: "_externalEntityLoader",
  compression: "Document::setCompression",
  "making of an external subset":
    "Dtd::new Dtd::parse_string Document::createExternalSubset Document::setExternalSubset",
  validation:
    "Document::validate Document::is_valid Schema::parse_location Schema::parse_buffer RelaxNG::parse_location " +
    "RelaxNG::parse_buffer RelaxNG::parse_document",
};

function encodeToUTF8([name, value]: Value[]): Value {
  const text = value === undefined ? undefined : toText(value);
  if (typeof text !== "string") return text;
  return utf8((findEncoding(toCharacters(name)) ?? fail("cannot encode string")).decoder().convert(text));
}

function decodeFromUTF8([name, value]: Value[]): Value {
  if (value === undefined || value === "") return value;
  if (typeof toText(value) === "string") fail("string is not utf8!!");
  return /^utf-?8$/i.test(toCharacters(name)) ? value : encoded(toCharacters(value), toCharacters(name));
}

export default function load(): void {
  defineNodes();
  defineElements();
  defineDocuments();
  defineQueries();
  defineNatives(`${HOME}::Common`, { encodeToUTF8, decodeFromUTF8 });
  defineNatives(HOME, {
    ...parserMethods(),
    // The version of libxml2 whose results these are.
    LIBXML_VERSION: () => 20914,
    LIBXML_RUNTIME_VERSION: () => "20914",
    LIBXML_DOTTED_VERSION: () => "2.9.14",
    HAVE_STRUCT_ERRORS: () => 1,
    HAVE_READER: () => 0,
    HAVE_SCHEMAS: () => 0,
    HAVE_THREAD_SUPPORT: () => 0,
    // Memory is the collector's, and input callbacks are asked at each read.
    "Node::DESTROY": () => undefined,
    "InputCallback::lib_init_callbacks": () => undefined,
    "InputCallback::lib_cleanup_callbacks": () => undefined,
  });
  for (const [what, names] of Object.entries(MISSING))
    for (const name of names.split(" ")) defineNatives(HOME, { [name]: () => unsupported(what) });
}
