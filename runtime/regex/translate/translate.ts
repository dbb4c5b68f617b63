import type { ByteSets, Layout } from "../native.ts";
import { bytesOf, type CharacterSet } from "../sets/set.ts";
import { asSet, widthOf } from "../syntax/measure.ts";
import { itemsOf, type Look, type Node, type Place, type Repeat, sequence } from "../syntax/tree.ts";
import { isAmbiguous } from "./ambiguity.ts";
import { byteMaskSource, characterSource, wideSetSource } from "./set-source.ts";
import { byteSetsFor, decisiveText, shortcutsFor } from "./shortcuts.ts";

export interface Translation {
  readonly source: string;
  readonly layout: Layout;
  byteSets(): ByteSets;
}

const ANCHORS: Readonly<Partial<Record<Place, string>>> = {
  start: "^",
  end: "$",
  finalNewline: "(?=\\n?$)",
  lineStart: "(?:^|(?<=\\n)(?!$))",
  lineEnd: "(?![^\\n])",
};

/** Where a node stands. */
interface Setting {
  /** Within a loop. The host unsets a loop's groups at each turn, where Perl keeps what earlier turns captured. */
  readonly looping?: boolean;
  /** A group here would not behave as Perl's does. */
  readonly noGroups?: boolean;
  /** Within a lookbehind, which the host matches from right to left. */
  readonly behind?: boolean;
}

function optional(setting: Setting): Setting {
  return setting.looping ? { ...setting, noGroups: true } : setting;
}

class Translator {
  /** Cleared on meeting anything that the host would match differently. */
  faithful = true;
  hostGroups = 0;
  reach = 1;
  readonly slots: number[] = [];
  readonly closing: number[] = [];
  /** The groups that are sure to be set at this point. The host lets a reference to any other match nothing. */
  private certain: number[] = [];
  /** The groups that never capture the empty string. */
  private readonly solid = new Set<number>();

  constructor(private readonly flagged: boolean) {}

  private refuse(): string {
    this.faithful = false;
    return "";
  }

  private set(set: CharacterSet): string {
    return this.flagged ? wideSetSource(set) : byteMaskSource(bytesOf(set));
  }

  private text(text: string): string {
    let source = "";
    for (const character of text) {
      const code = character.codePointAt(0) as number;
      source += code > 255 && !this.flagged ? "[]" : characterSource(code);
    }
    return source;
  }

  /** Translates something that may be skipped. */
  private perhaps(node: Node, setting: Setting): string {
    const { length } = this.certain;
    const source = this.bare(node, optional(setting));
    this.certain.length = length;
    return source;
  }

  /** Translates a node that has parentheses around it already. */
  bare(node: Node, setting: Setting): string {
    if (node.kind !== "alternation") return this.node(node, setting);
    return node.branches.map((branch) => this.perhaps(branch, setting)).join("|");
  }

  private group(number: number, body: Node, setting: Setting): string {
    if (setting.noGroups || this.slots[number - 1] !== undefined) return this.refuse();
    this.slots[number - 1] = ++this.hostGroups;
    const source = `(${this.bare(body, setting)})`;
    this.closing.push(number);
    this.certain.push(number);
    if (widthOf(body)[0] > 0) this.solid.add(number);
    return source;
  }

  private repeat(loop: Repeat, setting: Setting): string {
    const { body, min, max, lazy } = loop;
    // The host rejects a turn that matches nothing, which Perl accepts as the last.
    const isSolid = body.kind === "backreference" ? this.solid.has(body.groups[0]) : widthOf(body)[0] > 0;
    if (min < max && !isSolid) {
      if (max > 1) return this.refuse();
      return lazy ? `(?:|${this.perhaps(body, setting)})` : `(?:${this.perhaps(body, setting)}|)`;
    }
    if (isAmbiguous(loop)) return this.refuse();
    const inner = max > 1 ? { ...setting, looping: true, noGroups: setting.noGroups || setting.behind } : setting;
    const { length } = this.certain;
    const source = this.bare(body, min === 0 && setting.looping ? optional(inner) : inner);
    if (min === 0) this.certain.length = length;
    const atom = body.kind === "group" || asSet(body) ? source : `(?:${source})`;
    let counts = min === max ? `{${min}}` : `{${min},${max === Infinity ? "" : max}}`;
    counts = { "{0,}": "*", "{1,}": "+", "{0,1}": "?" }[counts] ?? counts;
    return atom + counts + (lazy ? "?" : "");
  }

  private atomic(body: Node, setting: Setting): string {
    const set = body.kind === "repeat" && !body.lazy && body.max === Infinity && asSet(body.body);
    if (set) return `${this.node(body, setting)}(?!${this.set(set)})`;
    if (setting.behind) return this.refuse();
    // A lookahead is atomic, and a reference then consumes what it matched.
    const slot = ++this.hostGroups;
    return `(?=(${this.bare(body, setting)}))(?:\\${slot})`;
  }

  private look({ behind, negated, body }: Look, setting: Setting): string {
    const [min, max] = widthOf(body);
    if (behind) this.reach += max;
    const inner = {
      ...setting,
      behind: behind || setting.behind,
      noGroups: setting.noGroups || negated || (behind && min < max),
    };
    return `(?${behind ? "<" : ""}${negated ? "!" : "="}${this.bare(body, inner)})`;
  }

  private boundary(word: CharacterSet, negated: boolean): string {
    const set = this.set(word);
    if (set === "\\w") return negated ? "\\B" : "\\b";
    return `(?:(?<=${set})(?${negated ? "=" : "!"}${set})|(?<!${set})(?${negated ? "!" : "="}${set}))`;
  }

  node(node: Node, setting: Setting): string {
    switch (node.kind) {
      case "text":
        return this.text(node.text);
      case "set":
        return this.set(node.set);
      case "sequence":
        return node.items.map((item) => this.node(item, setting)).join("");
      case "alternation":
        return `(?:${this.bare(node, setting)})`;
      case "group":
        return this.group(node.number, node.body, setting);
      case "repeat":
        return this.repeat(node, setting);
      case "atomic":
        return this.atomic(node.body, setting);
      case "look":
        return this.look(node, setting);
      case "anchor":
        return ANCHORS[node.place] ?? this.refuse();
      case "boundary":
        return this.boundary(node.word, node.negated);
      case "backreference": {
        const [number, other] = node.groups;
        if (other || node.folding || setting.behind || !this.certain.includes(number)) return this.refuse();
        return `(?:\\${this.slots[number - 1]})`;
      }
      default:
        return this.refuse();
    }
  }
}

/** The pattern without its `\G`, if every match must start with that. */
function afterPosition(node: Node): Node | undefined {
  if (node.kind === "anchor") return node.place === "position" ? sequence([]) : undefined;
  if (node.kind === "alternation") {
    const branches = node.branches.map(afterPosition);
    return branches.every(Boolean) ? { ...node, branches: branches as Node[] } : undefined;
  }
  const first = node.kind === "group" ? node.body : node.kind === "sequence" ? node.items[0] : undefined;
  const rest = first && afterPosition(first);
  return rest && (node.kind === "group" ? { ...node, body: rest } : sequence([rest, ...itemsOf(node).slice(1)]));
}

/** A RegExp that matches exactly as the pattern does in Perl, if there is one. */
export function translate(root: Node, flagged: boolean): Translation | undefined {
  const translator = new Translator(flagged);
  const anchored = afterPosition(root);
  const items = itemsOf(anchored ?? root);
  const keep = items.findIndex(({ kind }) => kind === "keep");
  const kept = keep < 0 ? undefined : ++translator.hostGroups;
  const source =
    keep < 0
      ? translator.bare(anchored ?? root, {})
      : `(${translator.bare(sequence(items.slice(0, keep)), {})})${translator.node(sequence(items.slice(keep + 1)), {})}`;
  const { faithful, slots, closing, reach } = translator;
  if (!faithful) return undefined;
  const unlessInOrder = (numbers: number[]): number[] | undefined =>
    numbers.every((number, index) => number === index + 1) ? undefined : numbers;
  const layout: Layout = {
    sticky: anchored && true,
    ...shortcutsFor(anchored ?? root, anchored !== undefined),
    slots: unlessInOrder(slots),
    kept,
    closing: unlessInOrder(closing),
    reach: reach > 1 ? reach : undefined,
  };
  const needed = source[0] === "^" ? decisiveText(root) : undefined;
  return {
    source: needed ? `^(?=.*?${translator.node(needed, {})})${source.slice(1)}` : source || "(?:)",
    layout,
    byteSets: () => byteSetsFor(anchored ?? root, anchored !== undefined),
  };
}
