import { blockNamed } from "./blocks.ts";
import { posixClass, VERTICAL_SPACE } from "./posix.ts";
import { binaryPropertyNamed, categoryNamed, loose, scriptNamed } from "./property-names.ts";
import { between, type CharacterSet, intersection, not, union } from "./set.ts";

const CASELESS: Readonly<Record<string, string>> = { Lu: "LC", Ll: "LC", Lt: "LC", Upper: "Cased", Lower: "Cased" };
const PERL_NAMES: ReadonlyMap<string, string> = new Map([
  ["perlword", "posixword"],
  ["perlspace", "posixspace"],
  ["horizspace", "blank"],
]);

/** The host has no Line_Break, but its classes of spaces and controls are fixed by Unicode's algorithm. */
const LINE_BREAKS = [
  ["bk=mandatorybreak", "\v\f\u2028\u2029"],
  ["cr=carriagereturn", "\r\r"],
  ["lf=linefeed", "\n\n"],
  ["nl=nextline", "\x85\x85"],
  ["sp=space", "  "],
  ["zw=zwspace", "\u200b\u200b"],
];

const hostSets = new Map<string, CharacterSet>();

function hostProperty(name: string | undefined, ignoreCase = false): CharacterSet | undefined {
  if (name === undefined) return undefined;
  const source = `\\p{${(ignoreCase && CASELESS[name]) || name}}`;
  if (!hostSets.has(source)) hostSets.set(source, { kind: "host", source });
  return hostSets.get(source);
}

function script(property: string, name: string): CharacterSet | undefined {
  const found = scriptNamed(name);
  return found === undefined ? undefined : hostProperty(`${property}=${found}`);
}

function lineBreakClass(name: string): CharacterSet | undefined {
  const found = LINE_BREAKS.find(([names]) => names.split("=").includes(name));
  return found && between(found[1]);
}

/** Those of the host's class that are also word characters. */
function wordCharacters(source: string): CharacterSet {
  return intersection([{ kind: "host", source }, posixClass("word", "unicode") as CharacterSet]);
}

function single(name: string, ignoreCase: boolean): CharacterSet | undefined {
  if (name === "vertspace") return VERTICAL_SPACE;
  if (name === "perlidstart") return wordCharacters("\\p{XIDS}_");
  if (name === "perlidcont") return wordCharacters("\\p{XIDC}");
  if (name === "perlcharnamebegin")
    return intersection(["XIDS", "L"].map((each) => hostProperty(each) as CharacterSet));
  if (name === "perlcharnamecontinue") return union([wordCharacters("\\p{XIDC}"), between("  ()--")]);
  if (ignoreCase && /^title(case)?$/.test(name)) return hostProperty("Cased");
  const [, prefix, posix] = /^(x?posix)?(.*)/s.exec(PERL_NAMES.get(name) ?? name) as RegExpExecArray;
  return (
    hostProperty(categoryNamed(name) ?? binaryPropertyNamed(name), ignoreCase) ??
    posixClass(posix, prefix !== "posix" ? "unicode" : "ascii", ignoreCase) ??
    script("scx", name) ??
    blockNamed(name) ??
    (name.startsWith("in") ? blockNamed(name.slice(2)) : undefined)
  );
}

function compound(property: string, value: string, ignoreCase: boolean): CharacterSet | undefined {
  if (/^(gc|(general)?category)$/.test(property)) return hostProperty(categoryNamed(value), ignoreCase);
  if (/^(lb|linebreak)$/.test(property)) return lineBreakClass(value);
  if (/^(blk|block)$/.test(property)) return blockNamed(value);
  if (/^(sc|script)$/.test(property)) return script("sc", value);
  if (/^(scx|scriptextensions)$/.test(property)) return script("scx", value);
  const binary = hostProperty(binaryPropertyNamed(property), ignoreCase);
  if (binary && /^(n|no|f|false)$/.test(value)) return not(binary);
  return /^(y|yes|t|true)$/.test(value) ? binary : undefined;
}

/** The set that `\p{name}` stands for, among Unicode's and perl's own properties. */
export function propertyNamed(name: string, ignoreCase: boolean): CharacterSet | undefined {
  // `L_` is the one name whose underscore counts.
  const spelled = name.replace(/^utf8::/, "").replace(/(?<=^(?:is_?)?|[=:]\s*)L_$/i, "LC");
  const [first, value, extra] = loose(spelled).split(/[=:]/);
  const find = (property: string): CharacterSet | undefined =>
    value === undefined ? single(property, ignoreCase) : compound(property, value, ignoreCase);
  if (extra !== undefined) return undefined;
  return find(first) ?? (first.startsWith("is") ? find(first.slice(2)) : undefined);
}
