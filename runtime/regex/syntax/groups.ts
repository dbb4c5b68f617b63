import { usePart } from "../../values/optional-parts.ts";
import { inlineModifiers } from "./inline-modifiers.ts";
import { MAX_LOOKBEHIND, widthOf } from "./measure.ts";
import { backreference, groupName, namedGroups, numberedRecursion } from "./references.ts";
import { flagsOf, type Scanner } from "./scanner.ts";
import { setExpression } from "./set-expressions.ts";
import { alternation, type CodeNode, type Condition, EMPTY, has, type Look, type Node, type Verb } from "./tree.ts";

/** How a group reads what it encloses. */
export interface Grammar {
  branch(scanner: Scanner): Node;
  branches(scanner: Scanner, reset?: boolean): Node[];
}

const MAX_NESTING = 1000;

const SPELLED_OUT: ReadonlyMap<string, string> = new Map([
  ["pla", "="],
  ["positive_lookahead", "="],
  ["nla", "!"],
  ["negative_lookahead", "!"],
  ["plb", "<="],
  ["positive_lookbehind", "<="],
  ["nlb", "<!"],
  ["negative_lookbehind", "<!"],
  ["atomic", ">"],
  ["sr", "sr"],
  ["script_run", "sr"],
  ["asr", "asr"],
  ["atomic_script_run", "asr"],
]);

/** Reads one parenthesized construct, from after its opening parenthesis. */
class Group {
  private readonly start: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly grammar: Grammar,
  ) {
    this.start = scanner.index;
  }

  read(): Node | undefined {
    const scanner: Scanner = this.scanner;
    if (scanner.eat("?")) return this.extension();
    if (scanner.eat("*")) return this.starred();
    scanner.skipIgnored();
    if (scanner.eat("?")) scanner.fail("In '(?...)', the '(' and '?' must be adjacent");
    if (scanner.eat("*"))
      scanner.fail(`In '(*${scanner.sees(/[A-Z]/y) ? "VERB" : ""}...)', the '(' and '*' must be adjacent`);
    return scanner.modifiers.noCapture ? this.body() : this.capture();
  }

  private body(modifiers = this.scanner.modifiers, reset = false): Node {
    const { scanner } = this;
    const outer = scanner.modifiers;
    scanner.modifiers = modifiers;
    if (++scanner.depth >= MAX_NESTING) scanner.fail("Too many nested open parens");
    const body = alternation(this.grammar.branches(scanner, reset));
    scanner.depth--;
    if (!scanner.eat(")")) scanner.fail("Unmatched (", this.start);
    scanner.modifiers = outer;
    return body;
  }

  private capture(name?: string): Node {
    const { scanner } = this;
    const number = ++scanner.opened;
    scanner.groups = Math.max(scanner.groups, number);
    if (name) scanner.names.set(name, [...new Set([...(scanner.names.get(name) ?? []), number])]);
    return { kind: "group", number, body: this.body() };
  }

  private namedCapture(open: string): Node {
    const name = groupName(this.scanner);
    if (!this.scanner.eat(open === "'" ? open : ">")) this.scanner.fail(`Sequence (?${open}... not terminated`);
    return this.capture(name);
  }

  /** The width of a lookbehind is checked at the end, as it may depend on groups that come later. */
  private look(sign: string): Look {
    const { scanner } = this;
    scanner.lookDepth++;
    const look: Look = { kind: "look", behind: sign[0] === "<", negated: sign.endsWith("!"), body: this.body() };
    scanner.lookDepth--;
    if (look.behind)
      scanner.lookbehinds.push((root) => {
        const [min, max] = widthOf(look.body, root);
        if (max > MAX_LOOKBEHIND) scanner.failUnmarked(`Lookbehind longer than ${MAX_LOOKBEHIND} not implemented`);
        if (min === max || !has(look.body, "group")) return;
        const message = `Variable length ${look.negated ? "negative" : "positive"} lookbehind with capturing is experimental`;
        scanner.warn(message, "experimental::vlb", true);
      });
    return look;
  }

  private code(offset: number, postponed: boolean): CodeNode {
    this.scanner.index = offset + this.scanner.options.blockAt(offset).length;
    return { kind: "code", offset, postponed, flags: flagsOf(this.scanner.modifiers) };
  }

  /** What follows `(?`. */
  private extension(): Node | undefined {
    const scanner: Scanner = this.scanner;
    if (scanner.done) scanner.fail("Sequence (? incomplete");
    const [sign] = scanner.take(/<?[=!]|P?[<>]|P=|\??\{|[|'&([$@]|P.?|\?.?/sy) ?? [""];
    switch (sign) {
      case "=":
      case "!":
      case "<=":
      case "<!":
        return this.look(sign);
      case ">":
        return { kind: "atomic", body: this.body() };
      case "|":
        return this.body(scanner.modifiers, true);
      case "<":
      case "P<":
      case "'":
        return this.namedCapture(sign.slice(-1));
      case "P=":
        return backreference(scanner, namedGroups(scanner, ")", "?P="));
      case "&":
      case "P>":
        return { kind: "recursion", groups: namedGroups(scanner, ")", "(?&") };
      case "{":
      case "?{":
        return this.code(this.start - 1, sign === "?{");
      case "(":
        return this.conditional();
      case "[":
        return { kind: "set", set: setExpression(scanner) };
      case "":
        return numberedRecursion(scanner) ?? this.modified();
      default:
        return scanner.fail(
          `Sequence (?${sign}...) not ${sign === "$" || sign === "@" ? "implemented" : "recognized"}`,
        );
    }
  }

  private modified(): Node | undefined {
    const modifiers = inlineModifiers(this.scanner);
    if (this.scanner.next() === ":") return this.body(modifiers);
    this.scanner.modifiers = modifiers;
    return undefined;
  }

  /** What follows `(?(`, up to its own closing parenthesis. */
  private condition(): Condition {
    usePart("conditionals");
    const scanner: Scanner = this.scanner;
    if (scanner.sees(/\?(?:<?[=!]|\{)|\*(?:[pn]l[ab]|(?:posi|nega)tive_look(?:ahead|behind)):/y))
      return new Group(scanner, this.grammar).read() as Look | CodeNode;
    const found = scanner.take(/[1-9]\d*|DEFINE|R(?:&|0|[1-9]\d*)?|[<']/y);
    const [text] = found ?? scanner.fail("Unknown switch condition (?(...))", scanner.index + 1);
    if (text === "R&") return { kind: "recursing", groups: namedGroups(scanner, ")", "(?(R&") };
    let condition: Condition;
    if (text === "R") condition = { kind: "inRecursion" };
    else if (text[0] === "R") condition = { kind: "recursing", groups: [Number(text.slice(1))] };
    else if (text === "<" || text === "'")
      condition = { kind: "captured", groups: namedGroups(scanner, text === "<" ? ">" : text, `(?(${text}`) };
    else condition = { kind: "captured", groups: text === "DEFINE" ? [] : [Number(text)] };
    if (scanner.next() !== ")") scanner.fail("Switch condition not recognized");
    return condition;
  }

  private conditional(): Node {
    usePart("conditionals");
    const scanner: Scanner = this.scanner;
    const defines = scanner.sees(/DEFINE/y);
    const condition = this.condition();
    const yes = this.grammar.branch(scanner);
    const twoWays = scanner.eat("|");
    if (twoWays && defines) scanner.fail("(?(DEFINE)....) does not allow branches");
    const no = twoWays ? this.grammar.branch(scanner) : EMPTY;
    if (scanner.eat("|")) scanner.fail("Switch (?(condition)... contains too many branches");
    if (!scanner.eat(")")) scanner.fail("Switch (?(condition)... not terminated");
    return { kind: "conditional", condition, yes, no };
  }

  /** `(*VERB:name)`, or an assertion that is spelled out. */
  private starred(): Node {
    usePart("verbs");
    const scanner: Scanner = this.scanner;
    const [word] = scanner.take(/[^:)]*/y) as RegExpExecArray;
    const isVerb = word === "" || /[A-Z]/.test(word);
    const colon = scanner.eat(":");
    if (!scanner.sees(/[^)]*\)/y)) {
      const what = isVerb ? `verb pattern${colon ? " argument" : ""}` : `'(*...' ${colon ? "argument" : "construct"}`;
      scanner.fail(`Unterminated ${what}`, scanner.source.length);
    }
    const sign = SPELLED_OUT.get(word);
    if (sign && !colon) scanner.fail(`'(*${word}' requires a terminating ':'`);
    if (sign === ">") return { kind: "atomic", body: this.body() };
    if (sign?.endsWith("sr")) {
      scanner.requireUnicode();
      return { kind: "scriptRun", body: sign === "sr" ? this.body() : { kind: "atomic", body: this.body() } };
    }
    if (sign) return this.look(sign);
    const [, name] = scanner.take(/([^)]*)\)/y) as RegExpExecArray;
    const verb = word === "F" ? "FAIL" : word === "" && colon ? "MARK" : word;
    if (!/^(ACCEPT|COMMIT|FAIL|MARK|PRUNE|SKIP|THEN)$/.test(verb))
      scanner.fail(isVerb ? `Unknown verb pattern '${word}'` : `Unknown '(*...)' construct '${word}'`);
    if (verb === "MARK" && !colon) scanner.fail("Verb pattern 'MARK' has a mandatory argument", scanner.index - 1);
    return { kind: "verb", verb: verb as Verb, name: colon ? name : undefined };
  }
}

/** Nothing for `(?i)`, which only changes the modifiers. */
export function parenthesized(scanner: Scanner, grammar: Grammar): Node | undefined {
  return new Group(scanner, grammar).read();
}
