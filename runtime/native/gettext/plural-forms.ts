/** Gives the index of the form that goes with a count. */
export type PluralRule = (count: number) => number;

/** The binary operators of C that a rule may use, from the loosest to the tightest. */
const LEVELS: Record<string, (left: number, right: number) => number | boolean>[] = [
  { "||": (left, right) => left !== 0 || right !== 0 },
  { "&&": (left, right) => left !== 0 && right !== 0 },
  { "==": (left, right) => left === right, "!=": (left, right) => left !== right },
  {
    "<": (left, right) => left < right,
    ">": (left, right) => left > right,
    "<=": (left, right) => left <= right,
    ">=": (left, right) => left >= right,
  },
  { "+": (left, right) => left + right, "-": (left, right) => left - right },
  {
    "*": (left, right) => left * right,
    "/": (left, right) => Math.trunc(left / right),
    "%": (left, right) => left % right,
  },
];

export const ENGLISH_RULE: PluralRule = (count) => Number(count !== 1);

/** Reads an expression such as `n % 10 == 1 ? 0 : 1`. Undefined if it is faulty. */
export function parsePluralRule(source: string): PluralRule | undefined {
  const tokens = source.match(/\d+|[<>=!]=|&&|\|\||\S/g)?.reverse() ?? [];
  let isFaulty = false;
  const accept = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const expect = (token: string): void => {
    isFaulty ||= !accept(token);
  };

  function term(): PluralRule {
    if (accept("n")) return (count) => count;
    if (accept("!")) {
      const operand = term();
      return (count) => Number(operand(count) === 0);
    }
    if (accept("(")) {
      const inner = conditional();
      expect(")");
      return inner;
    }
    const number = Number(tokens.pop());
    isFaulty ||= Number.isNaN(number);
    return () => number;
  }

  function binary(level: number): PluralRule {
    if (level === LEVELS.length) return term();
    let rule = binary(level + 1);
    while (Object.hasOwn(LEVELS[level], tokens.at(-1) ?? "")) {
      const [left, apply, right] = [rule, LEVELS[level][tokens.pop() as string], binary(level + 1)];
      rule = (count) => Number(apply(left(count), right(count)));
    }
    return rule;
  }

  function conditional(): PluralRule {
    const test = binary(0);
    if (!accept("?")) return test;
    const consequent = conditional();
    expect(":");
    const alternate = conditional();
    return (count) => (test(count) !== 0 ? consequent : alternate)(count);
  }

  const rule = conditional();
  return isFaulty || tokens.length > 0 ? undefined : rule;
}
