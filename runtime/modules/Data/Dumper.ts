import { doubleQuoted } from "../../native/dumper/quoting.ts";
import { identityOf, Renderer, type Seen, type Style } from "../../native/dumper/renderer.ts";
import { declareExports } from "../../native/exporting.ts";
import { warnAlways } from "../../native/pragma-warnings.ts";
import { bless } from "../../ops/objects.ts";
import { arrayOf, hashOf } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { ArrayValue, anonymousArray } from "../../values/array.ts";
import { Code } from "../../values/code.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import { Scalar } from "../../values/scalar.ts";
import { textFrom } from "../../values/text.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";

/** Each is a package variable, a method, and in lower case a field of the object. */
const DEFAULTS: Record<string, Value> = {
  Bless: "bless",
  Deepcopy: 0,
  Deparse: 0,
  Freezer: "",
  Indent: 2,
  Maxdepth: 0,
  Maxrecurse: 1000,
  Pad: "",
  Pair: " => ",
  Purity: 0,
  Quotekeys: 1,
  Sortkeys: 0,
  Sparseseen: 0,
  Terse: 0,
  Toaster: "",
  Trailingcomma: 0,
  Useperl: 0,
  Useqq: 0,
  Varname: "VAR",
};

/** What each object has written, which later dumps refer to until `Reset`. */
const memories = new WeakMap<HashValue, Seen>();

function fieldFor(setting: string): string {
  return setting === "Sparseseen" ? "noseen" : setting.toLowerCase();
}

function seenBy(self: HashValue): Seen {
  const seen = memories.get(self) ?? new Map();
  memories.set(self, seen);
  return seen;
}

function create(kind: Value, values: Value, names: Value): HashValue {
  if (!(values instanceof ArrayValue)) fail("Usage:  PACKAGE->new(ARRAYREF, [ARRAYREF])");
  const self = anonymousHash(["todump", values, "names", names instanceof ArrayValue ? names : anonymousArray([])]);
  for (const setting in DEFAULTS) self.set(fieldFor(setting), glob(`Data::Dumper::${setting}`).scalar.get());
  bless(self, kind);
  return self;
}

function styleOf(self: HashValue): Style {
  const flag = (name: string): boolean => isTrue(self.get(name));
  const text = (name: string): string => toCharacters(self.get(name) ?? "");
  const count = (name: string): number => toInteger(self.get(name) || 0);
  return {
    indent: toInteger(self.get("indent") ?? 2),
    maxdepth: count("maxdepth"),
    maxrecurse: count("maxrecurse"),
    pad: text("pad"),
    pair: text("pair"),
    bless: text("bless"),
    freezer: text("freezer"),
    toaster: text("toaster"),
    purity: flag("purity"),
    deepcopy: flag("deepcopy"),
    deparse: flag("deparse"),
    trailingcomma: flag("trailingcomma"),
    useqq: flag("useqq"),
    quotekeys: flag("quotekeys"),
    sortkeys: self.get("sortkeys"),
    useperl: flag("useperl") || isTrue(glob("Data::Dumper::Useperl").scalar.get()),
  };
}

/** A name that starts with `*` gets the sigil of what the value refers to. */
function variableName(given: string, value: Value): string {
  if (given[0] !== "*") return given[0] === "$" ? given : `$${given}`;
  const plain = value instanceof Referent && !value.stash ? value : undefined;
  const sigil =
    plain instanceof ArrayValue ? "@" : plain instanceof HashValue ? "%" : plain instanceof Code ? "*" : "$";
  return sigil + given.slice(1);
}

/** The statement that gives a variable its value, and those that must follow it. */
function dumpOne(self: HashValue, style: Style, name: string, value: Value): string {
  const terse = isTrue(self.get("terse"));
  const newline = style.indent > 0 ? "\n" : "";
  const margin = style.indent >= 2 && !terse ? " ".repeat(name.length + 3) : "";
  const stem = /^[@%]/.test(name) ? `$${name.slice(1)}` : undefined;
  const renderer = new Renderer(style, seenBy(self));
  const text = renderer.render(value, { name, stem, level: 0, margin });
  if (terse && renderer.repairs.length === 0) return style.pad + text + newline;
  return [`${name} = ${text}`, ...renderer.repairs].map((statement) => `${style.pad}${statement};${newline}`).join("");
}

function dump(self: HashValue, context: Context, style: Style = styleOf(self)): Result {
  const names = arrayOf(self.get("names"));
  const values = arrayOf(self.get("todump")).values();
  const dumps = values.map((value, index) => {
    const given = toCharacters(names.get(index) ?? "") || `${toCharacters(self.get("varname") ?? "")}${index + 1}`;
    return dumpOne(self, style, variableName(given, value), value);
  });
  return context === LIST ? dumps.map(textFrom) : textFrom(dumps.join(""));
}

function dumpMethod(useperl?: boolean): Native {
  return ([invocant, values, names], context) => {
    const self = invocant instanceof HashValue ? invocant : create(invocant, values, names);
    const style = styleOf(self);
    return dump(self, context, { ...style, useperl: useperl ?? style.useperl });
  };
}

function seenMethod([invocant, given]: Value[]): Result {
  const seen = seenBy(hashOf(invocant));
  if (!(given instanceof HashValue))
    return [...seen].flatMap(([thing, name]) => [textFrom(name), thing instanceof Scalar ? thing.reference() : thing]);
  for (const key of given.keys()) {
    const [name, value] = [toCharacters(key), given.get(key)];
    if (value instanceof Referent) {
      const variable = variableName(name, value).replace(/^\*/, "&");
      seen.set(identityOf(value), variable.replace(/^[@%&]/, "\\$&"));
    } else if (value === undefined) warnAlways(`Value of ref must be defined; ignoring undefined item $${name}`);
    else warnAlways(`Only refs supported, ignoring non-ref item $${name}`);
  }
  return invocant;
}

function listMethod(method: string, field: string): Native {
  return ([invocant, list], context) => {
    const self = hashOf(invocant);
    if (list === undefined)
      return context === LIST ? arrayOf(self.get(field)).values() : arrayOf(self.get(field)).size();
    if (!(list instanceof ArrayValue)) fail(`Argument to ${method}, if provided, must be array ref`);
    self.set(field, anonymousArray(list.values()));
    return self;
  };
}

function defineSetting(setting: string): void {
  const { scalar } = glob(`Data::Dumper::${setting}`);
  scalar.set(scalar.get() ?? DEFAULTS[setting]);
  defineNatives("Data::Dumper", {
    [setting](values) {
      const self = hashOf(values[0]);
      if (values.length < 2) return self.get(fieldFor(setting));
      self.set(fieldFor(setting), values[1]);
      return self;
    },
  });
}

export default function load(): void {
  Object.keys(DEFAULTS).forEach(defineSetting);
  const dumper: Native = (values, context) => dump(create("Data::Dumper", anonymousArray(values), undefined), context);
  defineNatives("Data::Dumper", {
    new: ([kind, values, names]) => create(kind, values, names),
    Dump: dumpMethod(),
    Dumpxs: dumpMethod(false),
    Dumpperl: dumpMethod(true),
    Dumper: dumper,
    DumperX: dumper,
    Seen: seenMethod,
    Values: listMethod("Values", "todump"),
    Names: listMethod("Names", "names"),
    Reset([self]) {
      memories.delete(hashOf(self));
      return self;
    },
    qquote: ([text]) => doubleQuoted(toText(text)),
  });
  declareExports("Data::Dumper", { byDefault: ["Dumper"], onRequest: ["DumperX"], version: "2.184" });
}
