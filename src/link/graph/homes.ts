// A file starts in the package of the code that loads it, its home. One that does anything there is compiled for each home.

import { moduleFile } from "../../../runtime/program/module-files.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { Expression, Statement, Unit } from "../../ast/index.ts";
import { loadedOperand } from "./dynamic-sites.ts";

/** Pragmas that only change how the code after them is compiled. */
const LEXICAL_PRAGMAS = new Set(["strict", "warnings", "utf8", "feature", "integer", "bytes", "experimental", "re"]);

/** Whether it only states data, stores data in a variable of a named package, or asks for a version of perl. */
function isPlainData(node: Expression): boolean {
  switch (node.kind) {
    case "List":
    case "AnonymousArray":
    case "AnonymousHash":
      return node.items.every(isPlainData);
    case "Assignment":
      return (
        node.target.kind === "Variable" &&
        node.target.qualified === true &&
        node.target.sigil !== "*" &&
        isPlainData(node.value)
      );
    case "Require":
      return node.operand.kind === "Number" || node.operand.kind === "Version";
    default:
      return node.kind === "Number" || node.kind === "String" || node.kind === "Version";
  }
}

function usesPackage(statements: Statement[]): boolean {
  for (const statement of statements) {
    if (statement.kind === "Package") return false;
    if (!isSameAnywhere(statement)) return true;
  }
  return false;
}

function isSameAnywhere(statement: Statement): boolean {
  switch (statement.kind) {
    case "EmptyStatement":
      return true;
    case "Use":
      return statement.module === undefined || LEXICAL_PRAGMAS.has(statement.module);
    case "ExpressionStatement":
      return isPlainData(statement.expression);
    case "BareBlock":
      return !statement.continuation && !usesPackage(statement.body.statements);
    default:
      return false;
  }
}

export function dependsOnHome(unit: Unit): boolean {
  return usesPackage(unit.body.statements);
}

/** A `use`, `require` or `do`. */
export interface LoadSite {
  /** Undefined if it is computed. */
  name: string | undefined;
  home: string;
  line: number;
  /** It runs whenever its file is loaded. */
  isSure: boolean;
  /** It runs the file even if that has been loaded. */
  repeats: boolean;
}

export function loadSites(unit: Unit): LoadSite[] {
  const sites: LoadSite[] = [];
  const visit = (node: Node, outer: Pick<LoadSite, "home" | "line" | "isSure">): void => {
    const place = "pragmas" in node ? { ...outer, home: node.pragmas.package, line: node.line } : { ...outer };
    place.isSure &&= /^(?:Block|BareBlock|ExpressionStatement|Require|Use)$/.test(node.kind);
    const operand = loadedOperand(node);
    if (node.kind === "Use" && node.module) sites.push({ name: moduleFile(node.module), ...place, repeats: false });
    else if (operand) {
      const name = operand.kind === "String" ? operand.value : undefined;
      sites.push({ name, ...place, repeats: node.kind !== "Require" });
    }
    forEachChild(node, (child) => visit(child, place));
  };
  visit(unit.body, { home: "main", line: 0, isSure: true });
  return sites;
}
