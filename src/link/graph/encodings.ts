import { resolveAlias } from "../../../runtime/encodings/aliases.ts";
import { FAMILIES, familyOf } from "../../../runtime/encodings/families.ts";
import { standInFile } from "../../../runtime/program/module-files.ts";
import { flatten } from "../../analyze/arity.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Unit } from "../../ast/index.ts";

const TAKES_A_NAME = /(?:^|::)(?:(?:en|de)code|from_to|find_(?:mime_)?encoding|str2bytes|bytes2str)$/;
/** A string that is not handed to Encode on the spot may be on its way there. */
const MAY_BE_A_NAME = /^(?=.*(?:\d|jis|euc|gbk|mac))[a-z][\w-]{2,20}$/i;
/** The East Asian tables are too large to send to a browser in case they are wanted. */
const SMALL_FAMILIES = ["Byte", "EBCDIC"];

/** The stand-ins that hold an encoding's table, or for a computed name all that it may mean. */
function tablesFor(name: string | undefined, browser: boolean): string[] {
  const isOpen = name === undefined || /^MIME-/i.test(name);
  const families = isOpen
    ? browser
      ? SMALL_FAMILIES
      : Object.keys(FAMILIES)
    : [/^(?:iso-?2022-?jp|7bit-jis|jis$)/i.test(name) ? "JP" : familyOf(resolveAlias(name))];
  return families.flatMap((family) => (family ? standInFile(`Encode::${family}`) : []));
}

/** The files that a file's `:encoding` and `:via` layers need, and the tables that it needs if the program has Encode. */
export function tablesWantedBy(unit: Unit, browser: boolean): { byLayers: string[]; byEncode: string[] } {
  const [ofLayers, ofEncode] = [new Set<string | undefined>(), new Set<string | undefined>()];
  const modules: string[] = [];
  const pending: Node[] = [unit.body];
  for (const node of pending) {
    if (node.kind === "String") {
      if (/(?:^|[:\s])via\(/.test(node.value)) modules.push("PerlIO/via.pm");
      if (MAY_BE_A_NAME.test(node.value)) ofEncode.add(node.value);
      for (const [, name] of node.value.matchAll(/\bencoding\(\s*(?:([\w-]+)\s*\))?/g)) ofLayers.add(name);
    } else if (node.kind === "Call" && node.callee.kind === "Variable" && TAKES_A_NAME.test(node.callee.name)) {
      const operands = flatten(node.arguments ?? []);
      for (const operand of node.callee.name.endsWith("from_to") ? operands.slice(1, 3) : operands.slice(0, 1))
        ofEncode.add(operand.kind === "String" ? operand.value : undefined);
    }
    forEachChildOrLiteral(node, (child) => pending.push(child));
  }
  const tablesOf = (names: Set<string | undefined>): string[] => [...names].flatMap((name) => tablesFor(name, browser));
  return { byLayers: [...modules, ...tablesOf(ofLayers)], byEncode: tablesOf(ofEncode) };
}
