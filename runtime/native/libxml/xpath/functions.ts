import { ATTRIBUTE, descendants, ELEMENT, INSTRUCTION, NAMESPACE, type XmlNode } from "../node.ts";
import { AXES } from "./axes.ts";
import { XPathError } from "./syntax.ts";

/** A set of nodes is in document order. */
export type Outcome = string | number | boolean | XmlNode[];

export interface Focus {
  readonly node: XmlNode;
  readonly position: number;
  readonly size: number;
}

/** libxml2 gives 15 digits, and an exponent outside 1e-5 to 1e9. */
function numeral(number: number): string {
  if (!Number.isFinite(number) || (Number.isInteger(number) && Math.abs(number) < 2 ** 31)) return `${number + 0}`;
  const rounded = +number.toPrecision(15);
  if (Math.abs(number) <= 1e9 && Math.abs(number) >= 1e-5) return `${rounded}`;
  return rounded.toExponential().replace(/e(.)(\d)$/, "e$10$2");
}

export function asString(outcome: Outcome): string {
  return typeof outcome === "object"
    ? (outcome[0]?.text ?? "")
    : typeof outcome === "number"
      ? numeral(outcome)
      : `${outcome}`;
}

export function asNumber(outcome: Outcome): number {
  if (typeof outcome === "number" || typeof outcome === "boolean") return +outcome;
  const text = asString(outcome);
  return /^[ \t\r\n]*-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[ \t\r\n]*$/i.test(text) ? +text : Number.NaN;
}

export function asBoolean(outcome: Outcome): boolean {
  return typeof outcome === "object" ? outcome.length > 0 : Boolean(outcome);
}

export function asNodes(outcome: Outcome): XmlNode[] {
  if (typeof outcome !== "object") throw new XPathError("Invalid type");
  return outcome;
}

export function isIdentifier({ name, parent, document }: XmlNode): boolean {
  return name === "xml:id" || document?.dtd?.identifiers.has(`${parent?.name} ${name}`) === true;
}

export function elementsWithIds(root: XmlNode, ids: string[]): XmlNode[] {
  return descendants(root).filter(({ attributes }) =>
    attributes.some((one) => ids.includes(one.value) && isIdentifier(one)),
  );
}

function words(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

function substring(text: Outcome, start: Outcome, length: Outcome = Infinity): string {
  const first = Math.round(asNumber(start));
  const end = length === Infinity && first !== -Infinity ? length : first + Math.round(asNumber(length));
  return [...asString(text)].filter((_character, index) => index + 1 >= first && index + 1 < end).join("");
}

function speaks(node: XmlNode, wanted: string): boolean {
  const attributes = AXES["ancestor-or-self"](node).flatMap((outer) => outer.attributes);
  const language = attributes.find(({ name }) => name === "xml:lang")?.value;
  return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
}

/** Outside a predicate, the position and the size are -1 unless a caller has set them. */
function known(number: number, what: string): number {
  if (number < 0) throw new XPathError(`Invalid context ${what}`);
  return number;
}

type Body = (focus: Focus, ...operands: Outcome[]) => Outcome;

const ofStrings =
  (body: (...texts: string[]) => Outcome): Body =>
  (_focus, ...operands) =>
    body(...operands.map(asString));
const ofOne =
  (body: (operand: Outcome) => Outcome): Body =>
  ({ node }, operand = [node]) =>
    body(operand);
const ofName = (part: "name" | "local" | "namespace"): Body =>
  ofOne((operand) => {
    const [node] = asNodes(operand);
    return [ELEMENT, ATTRIBUTE, INSTRUCTION, NAMESPACE].includes(node?.type) ? node[part] : "";
  });

/** Each with the least and the most operands that it takes. */
export const FUNCTIONS: Record<string, [number, number, Body]> = {
  last: [0, 0, ({ size }) => known(size, "size")],
  position: [0, 0, ({ position }) => known(position, "position")],
  count: [1, 1, ofOne((nodes) => asNodes(nodes).length)],
  id: [
    1,
    1,
    ({ node }, ids) =>
      elementsWithIds(
        node.root,
        words(typeof ids === "object" ? ids.map(({ text }) => text).join(" ") : asString(ids)),
      ),
  ],
  name: [0, 1, ofName("name")],
  "local-name": [0, 1, ofName("local")],
  "namespace-uri": [0, 1, ofName("namespace")],
  string: [0, 1, ofOne(asString)],
  concat: [2, Infinity, ofStrings((...texts) => texts.join(""))],
  "starts-with": [2, 2, ofStrings((text, part) => text.startsWith(part))],
  contains: [2, 2, ofStrings((text, part) => text.includes(part))],
  "substring-before": [2, 2, ofStrings((text, part) => text.slice(0, Math.max(text.indexOf(part), 0)))],
  "substring-after": [
    2,
    2,
    ofStrings((text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "")),
  ],
  substring: [2, 3, (_focus, text, start, length) => substring(text, start, length)],
  "string-length": [0, 1, ofOne((text) => [...asString(text)].length)],
  "normalize-space": [0, 1, ofOne((text) => words(asString(text)).join(" "))],
  translate: [
    3,
    3,
    ofStrings((text, from, to) =>
      text.replace(/./gsu, (one) => (from.includes(one) ? ([...to][[...from].indexOf(one)] ?? "") : one)),
    ),
  ],
  boolean: [1, 1, ofOne(asBoolean)],
  not: [1, 1, ofOne((operand) => !asBoolean(operand))],
  true: [0, 0, () => true],
  false: [0, 0, () => false],
  lang: [1, 1, ({ node }, language) => speaks(node, asString(language))],
  number: [0, 1, ofOne(asNumber)],
  sum: [1, 1, ofOne((nodes) => asNodes(nodes).reduce((sum, { text }) => sum + asNumber(text), 0))],
  floor: [1, 1, ofOne((number) => Math.floor(asNumber(number)))],
  ceiling: [1, 1, ofOne((number) => Math.ceil(asNumber(number)))],
  round: [1, 1, ofOne((number) => Math.round(asNumber(number)))],
};
