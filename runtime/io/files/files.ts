import { O_WRONLY, S_IFDIR, S_IFMT } from "../../host/constants.ts";
import { EBADF, EINVAL, EISDIR, failing } from "../../host/errno.ts";
import { files, machine } from "../../host/platform.ts";
import type { Target } from "../../host/types.ts";
import { toInteger } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";
import { misused } from "../handles/complaints.ts";
import { handleIn } from "../handles/handle.ts";
import { pathOf, symbolIfHandle } from "../handles/operands.ts";
import { environmentValue } from "../processes/environment.ts";

/** The file that a name or a handle stands for. */
function targetOf(operand: Value, operation: string): Target | undefined {
  const symbol = symbolIfHandle(operand);
  if (!symbol) return pathOf(operand, operation);
  const handle = handleIn(symbol);
  return handle?.directory?.path ?? handle?.stream?.channel ?? failing(EBADF, undefined);
}

/** How many of the files the action succeeded on. */
export function countChanged(operands: Value[], operation: string, action: (target: Target) => boolean): number {
  return operands.filter((operand) => {
    const target = targetOf(operand, operation);
    return target !== undefined && action(target);
  }).length;
}

/** 1 or 0. */
function withPaths(operands: Value[], operation: string, action: (...paths: string[]) => boolean): number {
  const paths = operands.map((operand) => pathOf(operand, operation));
  return Number(paths.every((path) => path !== undefined) && action(...paths));
}

export function chmod([mode, ...operands]: Value[]): Value {
  return countChanged(operands, "chmod", (target) => files.setMode(target, toInteger(mode, "chmod")));
}

export function chown([user, group, ...operands]: Value[]): Value {
  return countChanged(operands, "chown", (target) =>
    files.setOwner(target, toInteger(user, "chown"), toInteger(group, "chown")),
  );
}

export function utime([accessed, modified, ...operands]: Value[]): Value {
  const isNow = accessed === undefined && modified === undefined;
  const [first, second] = [accessed, modified].map((time) => (isNow ? machine.now() : toInteger(time, "utime")));
  return countChanged(operands, "utime", (target) => files.setTimes(target, first, second));
}

function unlinkFile(path: string): boolean {
  const status = files.status(path, false);
  return status !== undefined && ((status.mode & S_IFMT) === S_IFDIR ? failing(EISDIR, false) : files.unlink(path));
}

export function unlink(operands: Value[]): Value {
  return operands.filter((operand) => withPaths([operand], "unlink", unlinkFile)).length;
}

export function rename(from: Value, to: Value): Value {
  return withPaths([from, to], "rename", files.rename);
}

export function link(from: Value, to: Value): Value {
  return withPaths([from, to], "link", files.link);
}

export function symlink(from: Value, to: Value): Value {
  return withPaths([from, to], "symlink", files.symlink);
}

export function readlink(name: Value): Value {
  const path = pathOf(name, "readlink");
  return path === undefined ? path : files.readLink(path);
}

export function mkdir(name: Value, mode: Value = 0o777): Value {
  return withPaths([name], "mkdir", (path) => files.makeDirectory(path, toInteger(mode, "mkdir")));
}

export function rmdir(name: Value): Value {
  return withPaths([name], "rmdir", files.removeDirectory);
}

export function chdir(...operand: [directory?: Value]): Value {
  const home = operand.length > 0 ? undefined : (environmentValue("HOME") ?? environmentValue("LOGDIR"));
  if (operand.length === 0 && home === undefined) return failing(EINVAL, 0);
  const symbol = symbolIfHandle(operand[0]);
  const target = targetOf(home ?? operand[0], "chdir");
  if (target === undefined) return (symbol && misused(symbol, "chdir()")) ?? 0;
  return Number(files.changeDirectory(target));
}

export function umask(mask?: Value): Value {
  return files.umask(mask === undefined ? undefined : toInteger(mask, "umask") & 0o777);
}

export function truncate(operand: Value, length: Value): Value {
  const size = toInteger(length, "truncate");
  const symbol = symbolIfHandle(operand);
  if (symbol) handleIn(symbol)?.stream?.flush();
  const target = targetOf(operand, "truncate");
  if (size < 0) return failing(EINVAL, undefined);
  const channel = typeof target === "string" ? files.open(target, O_WRONLY, 0) : target;
  const done = channel && (channel.truncate?.(size) ?? failing(EBADF, false));
  if (channel !== target) channel?.close?.();
  return done || undefined;
}
