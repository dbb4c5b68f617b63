import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import type { Node } from "../../analyze/walk.ts";
import { isForking } from "../../ast/forking.ts";
import { allNodes } from "../compile-time/nodes.ts";
import type { Graph } from "./graph.ts";
import type { PerlFile } from "./perl-file.ts";

/** How much a program wants the POSIX host. Each includes those before it. */
export const PosixNeed = { none: 0, helpful: 1, essential: 2, fork: 3 } as const;

const ESSENTIAL = /^(?:socket|socketpair|setpgrp|chroot|accept|recv|send|getpeername|getsockname|[gs]etsockopt)$/;
/** Without the host these do less, or start a program to do it. */
const HELPED = /^(?:exec|pipe|flock|fcntl|ioctl)$/;
const ESSENTIAL_SUBS = /::(?:setsid|setpgid|lchown|ttyname|tc[gs]etpgrp|_poll)$/;

export function posixNeedOf(node: Node): number {
  if (node.kind === "Variable" && node.sigil === "&") {
    if (node.name === "POSIX::fork") return PosixNeed.fork;
    return ESSENTIAL_SUBS.test(node.name) ? PosixNeed.essential : PosixNeed.none;
  }
  if (node.kind !== "Builtin") return PosixNeed.none;
  if (isForking(node)) return PosixNeed.fork;
  if (ESSENTIAL.test(node.name)) return PosixNeed.essential;
  return HELPED.test(node.name) ? PosixNeed.helpful : PosixNeed.none;
}

/** Our own modules offer much that few programs use, as IO::Handle does `ioctl`. */
function needOfFile({ path, unit }: PerlFile): number {
  const need = allNodes(unit.body).reduce((most, node) => Math.max(most, posixNeedOf(node)), 0);
  if (!path.startsWith(STANDARD_FOLDER)) return need;
  return need === PosixNeed.essential ? need : PosixNeed.none;
}

export function posixNeedIn({ entry, files, guessed, evals, compiler }: Graph): number {
  return Math.max(
    compiler ? PosixNeed.helpful : PosixNeed.none,
    ...[entry, ...files.values(), ...guessed, ...evals].map(needOfFile),
  );
}
