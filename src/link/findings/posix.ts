import { isForking } from "../../ast/forking.ts";
import type { BuiltinCall, Located, Use } from "../../ast/index.ts";
import { PosixNeed, posixNeedOf } from "../graph/posix-needs.ts";
import { type Finding, finding } from "./findings.ts";

/** The modules that are there only to use sockets or to fork. */
const NEED_THE_HOST = /^(?:IO::Socket\b|IO::Poll$|Parallel::ForkManager$)/;

function needOf(node: BuiltinCall | Use, browser: boolean): string | undefined {
  if (node.kind === "Use") {
    const { module = "" } = node;
    return NEED_THE_HOST.test(module) || (browser && module === "HTTP::Tiny") ? module : undefined;
  }
  if (isForking(node)) return node.name === "open" ? "A forking open" : "The fork function";
  return posixNeedOf(node) === PosixNeed.essential ? `The ${node.name} function` : undefined;
}

/** What only the POSIX host can do. Node has that once a package is installed, and a browser never. */
export function inspectPosix(node: BuiltinCall | Use, site: Located, browser: boolean): Finding | undefined {
  const what = needOf(node, browser);
  if (what === undefined) return undefined;
  if (!browser) return finding("posix-host", "warning", site, `${what} needs the POSIX host`);
  const code = node.kind === "Builtin" && isForking(node) ? "fork" : "unsupported-function";
  return finding(code, "error", site, `${what} cannot work in a browser`);
}
