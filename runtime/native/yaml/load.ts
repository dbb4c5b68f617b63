import { isAlias, isMap, isScalar, type Node, type YAMLMap, type YAMLSeq, type Scalar as YamlScalar } from "yaml";
import { decodeUtf8, isAscii } from "../../encodings/utf8.ts";
import { bless } from "../../ops/objects.ts";
import { callScalar } from "../../symbols/calls.ts";
import { glob } from "../../symbols/stash.ts";
import { anonymousArray } from "../../values/array.ts";
import { toCharacters } from "../../values/convert.ts";
import { NumifiedString } from "../../values/dual.ts";
import { fail, raise } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import { isNumeral, numberIn } from "../../values/numerals.ts";
import { isCell, temporaryCell, valueIn } from "../../values/scalar.ts";
import { isWide, textFrom, utf8 } from "../../values/text.ts";
import type { Item, Value } from "../../values/value.ts";
import { booleanClass, isSet, PERL_TAG, TRUTHS } from "./settings.ts";
import { parseYaml } from "./syntax.ts";

const CORE_TAG = "tag:yaml.org,2002:";

function refuse(problem: string, document: number, place = ""): never {
  raise(
    textFrom(`YAML::XS::Load Error: The problem:\n\n    ${problem}\n\nwas found at document: ${document}${place}\n`),
  );
}

/** A numeral keeps its spelling. */
function numeric(numeral: string): Value {
  const number = numberIn(numeral, null);
  return toCharacters(number) === numeral ? number : new NumifiedString(numeral);
}

function inPerl(name: string, text: Value): Value {
  return callScalar(glob(`YAML::XS::${name}`).slots.code, [text]);
}

/** Makes Perl's values of one document. An item is a cell where it is shared. */
class Loader {
  private readonly anchors = new Map<string, Item>();
  private readonly booleans = booleanClass();
  private readonly blesses = isSet("LoadBlessed");

  constructor(private readonly number: number) {}

  item(node: Node | null): Item {
    if (node === null) return undefined;
    if (isAlias(node))
      return this.anchors.has(node.source)
        ? this.anchors.get(node.source)
        : fail(`YAML::XS Error: No anchor for alias '${node.source}'`);
    if (!isScalar(node)) return isMap(node) ? this.mapping(node) : this.sequence(node);
    const item = this.scalar(node);
    return this.anchored(node, node.anchor && !isCell(item) ? temporaryCell(item) : item);
  }

  private anchored<T extends Item>({ anchor }: Node, item: T): T {
    if (anchor) this.anchors.set(anchor, item);
    return item;
  }

  private blessed<T extends Value>(referent: T, name: string | undefined): T {
    if (name && this.blesses) bless(referent, textFrom(name));
    return referent;
  }

  /** The class that a tag such as `!Foo` or `!!perl/hash:Foo` names. Null for a tag of another kind. */
  private classIn(tag: string | undefined, kind: string, core?: string): string | undefined | null {
    if (tag === undefined || tag === PERL_TAG + kind || tag === CORE_TAG + core) return undefined;
    if (tag[0] === "!") return tag.slice(1);
    return tag.startsWith(`${PERL_TAG}${kind}:`) ? tag.slice(`${PERL_TAG}${kind}:`.length) : null;
  }

  private container<T extends Value>(node: Node, referent: T, kind: "hash" | "array"): T {
    const name = this.classIn(node.tag, kind, kind === "hash" ? "map" : "seq");
    if (name === null) refuse(`bad tag found for ${kind}: '${node.tag}'`, this.number);
    return this.anchored(node, this.blessed(referent, name));
  }

  private sequence(node: YAMLSeq): Value {
    const array = this.container(node, anonymousArray([]), "array");
    for (const child of node.items) {
      const item = this.item(child as Node);
      if (isCell(item)) array.bind(array.size(), item);
      else array.push(item);
    }
    return array;
  }

  private mapping(node: YAMLMap): Value {
    if (node.tag === `${PERL_TAG}ref`) {
      const cell = temporaryCell(undefined);
      this.anchored(node, cell.reference());
      cell.set(valueIn(this.item((node.items[0]?.value ?? null) as Node | null)));
      return cell.reference();
    }
    const hash = this.container(node, anonymousHash([]), "hash");
    for (const pair of node.items) {
      const [key, item] = [valueIn(this.item(pair.key as Node)), this.item(pair.value as Node | null)];
      if (hash.has(key ?? "") && isSet("ForbidDuplicateKeys"))
        refuse(`Duplicate key '${toCharacters(key)}'`, this.number);
      if (isCell(item)) hash.bind(key, item);
      else hash.set(key, item);
    }
    return hash;
  }

  private scalar({ source = "", type, tag }: YamlScalar): Item {
    const text = isAscii(source) ? source : utf8(source);
    if (tag !== undefined) return this.tagged(tag, text);
    if (type !== "PLAIN") return text;
    if (source === "" || source === "~" || source === "null") return undefined;
    if (source === "true" || source === "false") return (this.booleans?.values ?? TRUTHS)[+(source === "true")];
    return isNumeral(source) ? numeric(source) : text;
  }

  private tagged(tag: string, text: Value): Value {
    const source = toCharacters(text);
    if (tag === `${CORE_TAG}str` || tag === "!") return text;
    if (tag === `${CORE_TAG}null` && /^(?:|~|null)$/.test(source)) return undefined;
    if (tag === `${CORE_TAG}int` || tag === `${CORE_TAG}float`)
      return isNumeral(source) ? numeric(source) : refuse(`Invalid content found for !!int tag: '${tag}'`, this.number);
    const [name, pattern, code] = ["scalar", "regexp", "code"].map((kind) => this.classIn(tag, kind));
    if (name !== null) return name && this.blesses ? this.blessed(temporaryCell(text).reference(), name) : text;
    if (pattern !== null) return this.blessed(inPerl("__qr_loader", utf8(source)), pattern);
    if (code !== null)
      return this.blessed(inPerl("__code_loader", isSet("LoadCode") || isSet("UseCode") ? text : "{}"), code);
    fail(`YAML::XS Error: bad tag found for scalar: '${tag}'`);
  }
}

/** The documents in some UTF-8. */
export function loadYaml(bytes: string): Value[] {
  if (isWide(bytes)) fail("Wide character in YAML::XS::Load()");
  const text = decodeUtf8(bytes) ?? refuse("invalid UTF-8 octet sequence", 0);
  if (/[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f]/.test(text)) refuse("control characters are not allowed", 0);
  const parsed = parseYaml(text);
  if (!Array.isArray(parsed))
    refuse(parsed.problem, parsed.document, `, line: ${parsed.line}, column: ${parsed.column}`);
  return parsed.map(({ contents }, index) => valueIn(new Loader(index + 1).item(contents)));
}
