import { dataStreams } from "../../io/handles/data.ts";
import { Handle } from "../../io/handles/handle.ts";
import { blessInto } from "../../ops/objects.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { parentList } from "../../symbols/inheritance.ts";
import { findGlob, findStash, glob, splitName, stashNamed } from "../../symbols/stash.ts";
import { StashHash, stashVariable } from "../../symbols/stash-hash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { ArrayValue } from "../../values/array.ts";
import { Code } from "../../values/code.ts";
import { toFloat, toNumber, toSigned, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { Referent } from "../../values/referent.ts";
import { cellFor, ScalarReference, temporaryCell } from "../../values/scalar.ts";
import { textFrom } from "../../values/text.ts";
import type { Result, Value } from "../../values/value.ts";
import { FLAGS, scalarFlags, TYPES } from "./flags.ts";
import { originOf } from "./origins.ts";

// As in perl, a B object is a blessed reference to the address of what it describes, and holds no count on that.

const subjects = new WeakMap<Referent, Referent>();
const CONTAINERS: Record<string, string> = { ARRAY: "AV", HASH: "HV", CODE: "CV", GLOB: "GV", FORMAT: "FM" };

/** Each class with its parents. */
const HIERARCHY =
  "SV:OBJECT OP:OBJECT SPECIAL:OBJECT COP:OP NULL:SV IV:SV NV:SV PV:SV PVIV:PV,IV PVNV:PVIV,NV PVMG:PVNV " +
  "REGEXP:PVMG PVLV:GV AV:PVMG HV:PVMG CV:PVMG GV:PVMG IO:PVMG FM:CV";

function objectOf(kind: string, subject?: Referent, address = subject?.address ?? 0): Referent {
  const object = blessInto(temporaryCell(address).reference(), stashNamed(`B::${kind}`));
  if (subject) subjects.set(object, subject);
  return object;
}

/** Stands for nothing (0), or for perl's shared undefined, true and false values (1 to 3). */
export function special(index: number): Referent {
  return objectOf("SPECIAL", undefined, index);
}

function kindOf(subject: Referent): string {
  if (!(subject instanceof ScalarReference) || subject.type === "REGEXP")
    return CONTAINERS[subject.type] ?? subject.type;
  return subject.stash ? "PVMG" : TYPES[scalarFlags(subject.target) & FLAGS.SVTYPEMASK];
}

export function describe(subject: Referent | undefined): Referent {
  const held = subject instanceof ScalarReference ? subject.target.get() : undefined;
  if (held instanceof GlobValue) return describe(held.glob);
  return subject ? objectOf(kindOf(subject), subject) : special(0);
}

function describeStash(name: string): Referent {
  return describe(glob(`${name}::`, stashVariable).hash);
}

type Class<T> = abstract new (...parameters: never[]) => T;

function defineMethods<T>(
  kind: string,
  type: Class<T>,
  methods: Record<string, (subject: T, object: Referent) => Result>,
): void {
  const natives: Record<string, Native> = {};
  for (const [name, method] of Object.entries(methods)) {
    natives[name] = ([object]) => {
      const subject = object instanceof Referent ? subjects.get(object) : undefined;
      return subject instanceof type
        ? method(subject, object as Referent)
        : fail(`B::${kind}::${name} needs a B::${kind} object`);
    };
  }
  defineNatives(`B::${kind}`, natives);
}

function flagsOf(subject: Referent): number {
  const own = subject instanceof ScalarReference ? scalarFlags(subject.target) : TYPES.indexOf(kindOf(subject));
  return own + (subject.stash ? FLAGS.SVs_OBJECT : 0);
}

function defineScalars(): void {
  const has = (flag: number) => (subject: Referent) => flagsOf(subject) & flag;
  defineMethods("SV", Referent, {
    REFCNT: (subject) => subject.count,
    FLAGS: flagsOf,
    SvTYPE: has(FLAGS.SVTYPEMASK),
    IOK: has(FLAGS.SVf_IOK),
    NOK: has(FLAGS.SVf_NOK),
    POK: has(FLAGS.SVf_POK),
    ROK: has(FLAGS.SVf_ROK),
    object_2svref: (subject) => subject,
  });
  const number = ({ target }: ScalarReference): Value => toNumber(target.get());
  const integer = ({ target }: ScalarReference): Value => toSigned(toNumber(target.get()));
  const float = ({ target }: ScalarReference): Value => toFloat(target.get());
  const text = ({ target }: ScalarReference): Value => toText(target.get());
  const RV = ({ target }: ScalarReference): Value => {
    const value = target.get();
    return value instanceof Referent ? describe(value) : fail("argument is not SvROK");
  };
  defineMethods("IV", ScalarReference, { int_value: number, IV: integer, IVX: integer, UVX: number, RV });
  defineMethods("NV", ScalarReference, { NV: float, NVX: float });
  defineMethods("PV", ScalarReference, { PV: text, PVX: text, as_string: text, RV });
  defineMethods("PVMG", Referent, { SvSTASH: ({ stash }) => (stash ? describeStash(stash.name) : special(0)) });
}

function codeFlags(code: Code): number {
  const { traits, body } = code;
  return (
    (traits.attributes?.includes("method") ? FLAGS.CVf_METHOD : 0) +
    (traits.lvalue ? FLAGS.CVf_LVALUE : 0) +
    (traits.constant ? FLAGS.CVf_CONST : 0) +
    (body && !originOf(code) ? FLAGS.CVf_ISXSUB : 0) +
    (traits.name.endsWith("::__ANON__") ? FLAGS.CVf_ANON : 0)
  );
}

/** A sub has no ops here. One in Perl shows its first and last statements, or if those are unknown, one where it starts. */
function defineSubs(): void {
  const firstOp = (code: Code): Referent => (code.body && originOf(code) ? objectOf("COP", code) : objectOf("NULL"));
  const file = (code: Code): Value =>
    textFrom(originOf(code)?.file ?? `${splitName(code.traits.name)[0].replace(/.*::/, "")}.c`);
  const constant = ({ traits }: Code): Referent =>
    traits.constant?.length === 1 ? describe(temporaryCell(traits.constant[0]).reference()) : special(0);
  defineMethods("CV", Code, {
    GV({ traits }) {
      const [home, name] = splitName(traits.name);
      return describe(findGlob(traits.name) ?? new Glob(stashNamed(home), name));
    },
    STASH(code) {
      const home = originOf(code)?.package;
      return home !== undefined && findStash(home) ? describeStash(home) : special(0);
    },
    NAME_HEK: ({ traits }) => (traits.name.includes("::") ? undefined : textFrom(traits.name)),
    FILE: file,
    START: firstOp,
    ROOT: firstOp,
    DEPTH: (code) => code.depth,
    CvFLAGS: codeFlags,
    PV: ({ traits }) => traits.prototype,
    XSUB: (code) => (codeFlags(code) & FLAGS.CVf_ISXSUB ? code.address : 0),
    XSUBANY: (code) => (code.traits.constant ? constant(code) : 0),
    const_sv: constant,
  });
  const lastStatements = new WeakSet<Referent>();
  defineMethods("COP", Code, {
    name: () => "nextstate",
    line: ({ traits }, object) => traits.span?.[lastStatements.has(object) ? 3 : 2] ?? traits.line ?? 1,
    file,
    stashpv: (code) => textFrom(originOf(code)?.package ?? "main"),
    hints: (code) => originOf(code)?.hints,
    next(code, object) {
      const { span } = code.traits;
      if (!span || span[2] === span[3] || lastStatements.has(object)) return objectOf("NULL");
      const last = objectOf("COP", code);
      lastStatements.add(last);
      return last;
    },
  });
}

function defineContainers(): void {
  const describeAll = (array: ArrayValue): Value[] =>
    array.aliases().map((item) => describe(cellFor(item).reference()));
  defineMethods("AV", ArrayValue, { FILL: (array) => array.size() - 1, ARRAY: describeAll });
  defineMethods("HV", HashValue, {
    NAME: (hash) => (hash instanceof StashHash ? textFrom(hash.symbols.name) : undefined),
    KEYS: (hash) => hash.size(),
    ARRAY: (hash) => hash.keys().flatMap((key) => [key, describe(hash.cell(key).reference())]),
  });
  defineMethods("GV", Glob, {
    NAME: ({ name }) => textFrom(name),
    SAFENAME: ({ name }) =>
      textFrom(name.replace(/^[\0-\x1f]/, (first) => `^${String.fromCharCode(first.charCodeAt(0) + 64)}`)),
    STASH: ({ home }) => describeStash(home.name),
    EGV: ({ slots }) => describe(slots.owner),
    SV: ({ slots }) => describe(slots.scalar.reference()),
    AV: ({ slots }) => describe(slots.array),
    HV: ({ slots }) => describe(slots.hash),
    CV: ({ slots }) => describe(slots.code),
    IO: ({ slots }) => describe(slots.io),
    FORM: ({ slots }) => describe(slots.format),
    LINE: ({ slots }) => slots.code?.traits.line ?? 0,
    FILE: ({ slots }) => slots.code?.traits.pragmas?.file,
    GvREFCNT: ({ slots }) => slots.count,
    GvFLAGS: ({ imported }) =>
      [..."$@%&"].reduce((flags, sigil, bit) => flags | (imported.includes(sigil) ? 0x10 << bit : 0), 0),
    is_empty: () => false,
    isGV_with_GP: () => true,
  });
}

function typeOf({ stream, readable, writable, appending }: Handle): string {
  return !stream ? " " : appending ? "a" : readable && writable ? "+" : readable ? "<" : ">";
}

function defineHandles(): void {
  defineMethods("IO", Handle, {
    // Perl's IOf_FLUSH, and IOf_UNTAINT, by which programs know a DATA handle.
    IoFLAGS: ({ autoflush, stream }) => (autoflush ? 4 : 0) | (stream && dataStreams.has(stream) ? 16 : 0),
    IoTYPE: typeOf,
    LINES: ({ lineNumber }) => lineNumber,
  });
}

export function defineClasses(): void {
  stashNamed("B::OBJECT");
  for (const [kind, parents] of HIERARCHY.split(" ").map((entry) => entry.split(":")))
    parentList(glob(`B::${kind}::ISA`)).assign(parents.split(",").map((parent) => `B::${parent}`));
  defineScalars();
  defineSubs();
  defineContainers();
  defineHandles();
}
