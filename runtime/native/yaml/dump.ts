import { encodeUtf8 } from "../../encodings/utf8.ts";
import { sortTexts } from "../../ops/sort.ts";
import { callScalar } from "../../symbols/calls.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { ArrayValue } from "../../values/array.ts";
import { Code } from "../../values/code.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { isNumber } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { ScalarReference, valueIn } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";
import { arrayItem, hashItem } from "../elements.ts";
import { booleanClass, isSet, setting, TRUTHS } from "./settings.ts";
import { type YamlNode, YamlWriter } from "./writer.ts";

/** A string with line breaks that is longer is written as a literal block. */
const LONGEST_QUOTED = 30;

function plain(text: string, tag?: string): YamlNode {
  return { kind: "scalar", text, style: "plain", tag };
}

function tagOf(kind: string, { stash }: Referent, unnamed = ""): string {
  return `!!perl/${kind}${stash && stash.name !== unnamed ? `:${stash.name}` : ""}`;
}

/** Makes the nodes of one document. */
class Dumper {
  /** In the order in which they are written. */
  private readonly seen = new Map<Referent, { node: YamlNode; aliases: YamlNode[] }>();
  private readonly booleans = booleanClass()?.name;
  private readonly quotesNumerals = isSet("QuoteNumericStrings");

  document(item: Item): YamlNode {
    const root = this.node(item);
    const shared = [...this.seen.values()].filter(({ aliases }) => aliases.length > 0);
    for (const [index, { node, aliases }] of shared.entries())
      for (const mention of [node, ...aliases]) mention.anchor = `${index + 1}`;
    return root;
  }

  private node(item: Item): YamlNode {
    const value = valueIn(item);
    if (item === TRUTHS[0] || item === TRUTHS[1]) return plain(`${value}`);
    if (value instanceof GlobValue) return this.glob(value.glob);
    if (!(value instanceof Referent)) return this.scalar(value);
    if (value.stash && value.stash.name === this.booleans) return plain(`${isTrue(value)}`);
    const known = this.seen.get(value);
    const node: YamlNode = { kind: "alias" };
    if (known) known.aliases.push(node);
    else this.seen.set(value, { node, aliases: [] });
    return known ? node : Object.assign(node, this.referent(value));
  }

  private scalar(value: Value, tag?: string): YamlNode {
    if (value === undefined) return plain("~", tag);
    const text = toCharacters(value);
    const isAmbiguous =
      /^(?:~|null|true|false)$/.test(text) || (this.quotesNumerals && !isNumber(value) && isNumeral(text));
    const lines = encodeUtf8(text).length > LONGEST_QUOTED ? "literal" : "double";
    return { kind: "scalar", text, style: isAmbiguous ? "single" : text.includes("\n") ? lines : "plain", tag };
  }

  private mapping(hash: HashValue, tag: string | undefined): YamlNode {
    const pair = (key: Value): [YamlNode, YamlNode] => [this.scalar(key), this.node(hashItem(hash, key))];
    return { kind: "mapping", tag, pairs: sortTexts(hash.keys()).map(pair) };
  }

  private glob(symbol: Glob): YamlNode {
    return this.mapping(callScalar(setting("glob2hash"), [symbol]) as HashValue, "!!perl/glob");
  }

  private referent(referent: Referent): YamlNode {
    const { stash } = referent;
    if (referent instanceof HashValue) return this.mapping(referent, stash && tagOf("hash", referent));
    if (referent instanceof ArrayValue) {
      const items = Array.from({ length: referent.size() }, (_item, index) => this.node(arrayItem(referent, index)));
      return { kind: "sequence", tag: stash && tagOf("array", referent), items };
    }
    if (referent.type === "REGEXP") return plain(toCharacters(referent), tagOf("regexp", referent, "Regexp"));
    if (referent instanceof Code) {
      const source =
        isSet("DumpCode") || isSet("UseCode") ? callScalar(setting("coderef2text"), [referent]) : '{ "DUMMY" }';
      return this.scalar(source, tagOf("code", referent));
    }
    const reference = (target: YamlNode): YamlNode => ({
      kind: "mapping",
      tag: "!!perl/ref",
      pairs: [[plain("="), target]],
    });
    if (referent instanceof Glob) return reference(this.glob(referent));
    if (!(referent instanceof ScalarReference)) fail(`YAML::XS cannot dump a reference of type ${referent.type}`);
    const target = referent.target.get();
    return stash && !(target instanceof Referent)
      ? this.scalar(target, tagOf("scalar", referent))
      : reference(this.node(referent.target));
  }
}

/** In UTF-8. A boolean that is no variable's is perl's own. */
export function dumpYaml(documents: Item[]): string {
  const step = toInteger(setting("Indent") ?? 2);
  const writer = new YamlWriter(step > 1 && step < 10 ? step : 2);
  for (const item of documents)
    writer.document(new Dumper().document(typeof item === "boolean" ? TRUTHS[+item] : item));
  return encodeUtf8(writer.text);
}
