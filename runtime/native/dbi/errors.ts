import { die, warn } from "../../ops/exceptions.ts";
import { callScalar } from "../../symbols/calls.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../values/convert.ts";
import { HashValue } from "../../values/hash.ts";
import { type Scalar, temporaryCell } from "../../values/scalar.ts";
import { textFrom } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import type { Handle, Status } from "./handles.ts";

/** `$DBI::stderr`, for an error that has no number of its own. */
export const STANDARD_ERROR = 2_000_000_000;

export function clearStatus(status: Status): void {
  status.err = status.errstr = status.state = status.method = undefined;
}

export function stateOf({ err, state }: Status): Value {
  return state === "00000" ? "" : (state ?? (isTrue(err) ? "S1000" : ""));
}

/** A second message is added to the first, with what else has changed. */
function combined(status: Status, err: Value, message: string, state: Value): string {
  const change = (name: string, was: Value, now: Value): string =>
    isTrue(was) && isTrue(now) && toCharacters(was) !== toCharacters(now)
      ? ` [${name} was ${toCharacters(was)} now ${toCharacters(now)}]`
      : "";
  const earlier = toCharacters(status.errstr) + change("err", status.err, err) + change("state", status.state, state);
  return earlier === message ? earlier : `${earlier}\n${message}`;
}

/** `set_err`. A true `err` is an error, "0" a warning and "" a note; each outranks the next. */
export function setError(
  handle: Handle,
  ...given: [err: Value, errstr: Value, state?: Value, method?: Value]
): undefined {
  const { status, fields } = handle;
  const cells = [0, 1, 2, 3].map((index) => temporaryCell(given[index]));
  if (handle.is("HandleSetErr") && isTrue(callScalar(fields.get("HandleSetErr"), [handle.outer, ...cells]))) return;
  const [err, errstr, state, method] = cells.map((cell) => cell.get());
  if (err === undefined) return void clearStatus(status);
  const message = toText(errstr ?? err);
  status.errstr = isTrue(status.errstr) ? textFrom(combined(status, err, toCharacters(message), state)) : message;
  status.method = method;
  status.changes++;
  if (isTrue(err)) fields.set("ErrCount", toInteger(fields.get("ErrCount") ?? 0) + 1);
  else if (status.err !== undefined && toCharacters(err).length <= toCharacters(status.err).length) return;
  status.err = err;
  status.state = isTrue(state) ? state : undefined;
}

function statementOf(handle: Handle, showsValues: boolean): string {
  const statement = handle.fields.get("Statement");
  if (statement === undefined) return "";
  const values = showsValues && handle.type === "st" ? scalarMethod("FETCH", handle.fields, "ParamValues") : undefined;
  const neat = (value: Value): string => toCharacters(callScalar(glob("DBI::neat").slots.code, [value]));
  const pairs = values instanceof HashValue ? values.names().map((name) => `${name}=${neat(values.get(name))}`) : [];
  pairs.sort((left, right) => Number.parseInt(left, 10) - Number.parseInt(right, 10) || (left < right ? -1 : 1));
  return ` [for Statement "${toCharacters(statement)}"${pairs.length > 0 ? ` with ParamValues: ${pairs.join(", ")}` : ""}]`;
}

export interface Blame {
  method: string;
  showsStatement: boolean;
  showsValues: boolean;
}

/** Does what `PrintError`, `RaiseError`, `HandleError` and their twins for warnings ask. A handler may change `result`. */
export function announce(handle: Handle, blame: Blame, result: Scalar): void {
  const { err, errstr, method } = handle.status;
  if (toCharacters(err) === "") return;
  const level = isTrue(err) ? "Error" : "Warn";
  const showsStatement = handle.is("ShowErrorStatement") && blame.showsStatement;
  const heading = `${handle.implementor.name} ${toCharacters(method ?? blame.method)} ${isTrue(err) ? "failed" : "warning"}`;
  const tail = showsStatement ? statementOf(handle, blame.showsValues) : "";
  const message = temporaryCell(textFrom(`${heading}: ${toCharacters(errstr)}${tail}`));
  const asksHandler = handle.is("HandleError") && (isTrue(err) || handle.is("RaiseWarn"));
  if (asksHandler && isTrue(callScalar(handle.fields.get("HandleError"), [message, handle.outer, result]))) return;
  if (handle.is(`Print${level}`)) warn([message.get()]);
  if (handle.is(`Raise${level}`)) die([message.get()]);
}
