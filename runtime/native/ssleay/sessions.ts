// Making contexts, and the handshakes and transfers of a connection.

import { EBADF, errno, failing } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { machine, newBytes, textOfBytes } from "../../host/platform.ts";
import { fdOf } from "../../host/posix/libc.ts";
import { bytesAt, errorString, openssl, stringAt, transfer } from "../../host/posix/openssl.ts";
import { fileno } from "../../io/handles/control.ts";
import { descriptors } from "../../io/handles/descriptors.ts";
import { systemBytes } from "../../io/handles/operands.ts";
import { requirePosix } from "../../io/system/posix.ts";
import type { Native } from "../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { pollSignals } from "../../values/hooks.ts";
import { ScalarReference } from "../../values/scalar.ts";
import { LIST, type Value } from "../../values/value.ts";
import { callingBack, wireProtocols } from "./callbacks.ts";
import { CONSTANTS } from "./constants.ts";
import { addressIn } from "./functions.ts";

const [SET_MIN_VERSION, SET_MAX_VERSION] = [123, 124];
const DEFAULT_READ_SIZE = 32768;
/** No record holds more, and a read gives at most one. */
const RECORD_SIZE = 16384;

/** With a version, the context speaks that one alone. */
function newContext(version = 0): number {
  const context = openssl("SSL_CTX_new", "pp", openssl("TLS_method", "p"));
  for (const command of version ? [SET_MIN_VERSION, SET_MAX_VERSION] : [])
    openssl("SSL_CTX_ctrl", "lpilp", context, command, version, 0);
  return context;
}

/** A call that may wait for the other end. */
function exchange(
  name: string,
  signature: string,
  session: Value,
  ...operands: (number | string | Uint8Array)[]
): number {
  pollSignals();
  const result = callingBack(() => transfer(name, signature, addressIn(session), ...operands));
  pollSignals();
  return result;
}

function receive(name: string, session: Value, most: number): [bytes: string | undefined, result: number] {
  const buffer = newBytes(Math.min(Math.max(most, 0), RECORD_SIZE));
  const count = exchange(name, "ipsi", session, buffer, buffer.length);
  return [count < 0 ? undefined : textOfBytes(buffer, 0, count), count];
}

function reader(name: string): Native {
  return ([session, most], context) => {
    const outcome = receive(name, session, toInteger(most ?? DEFAULT_READ_SIZE));
    return context === LIST ? outcome : outcome[0];
  };
}

function write(session: Value, bytes: string): number {
  return exchange("SSL_write", "ipsi", session, bytes, bytes.length);
}

function shouldRetry(session: Value, result: number): boolean {
  const state = openssl("SSL_get_error", "ipi", addressIn(session), result);
  return state === CONSTANTS.ERROR_WANT_READ || state === CONSTANTS.ERROR_WANT_WRITE;
}

/** Empties OpenSSL's queue of errors into lines of text. */
function complaints(operation: string): string {
  let text = "";
  for (let count = 1, code: number; (code = openssl("ERR_get_error", "u")); count++)
    text += `${operation} ${machine.pid()}: ${count} - ${errorString(code)}\n`;
  return text;
}

const readAll: Native = ([session, most], context) => {
  const wanted = toInteger(most ?? 0) || Infinity;
  let [all, errors] = ["", undefined as string | undefined];
  while (all.length < wanted) {
    const [bytes, result] = receive("SSL_read", session, wanted - all.length);
    if (bytes === undefined && shouldRetry(session, result)) continue;
    if (bytes === undefined) errors = complaints("SSL_read");
    if (!bytes) break;
    all += bytes;
  }
  return context === LIST ? [all, errors] : all;
};

const writeAll: Native = ([session, data], context) => {
  const bytes = systemBytes(data instanceof ScalarReference ? data.target.get() : data);
  for (let done = 0; done < bytes.length; ) {
    const count = write(session, bytes.slice(done, done + 4 * RECORD_SIZE));
    if (count > 0) done += count;
    else if (!shouldRetry(session, count)) {
      const errors = complaints("SSL_write") || `SSL_write ${machine.pid()}: 1 - ${errorText(errno.number)}\n`;
      return context === LIST ? [undefined, errors] : undefined;
    }
  }
  return context === LIST ? [bytes.length, ""] : bytes.length;
};

function selectedProtocol(session: Value): Value {
  const [address, size] = [new BigUint64Array(1), new Uint32Array(1)];
  openssl("SSL_get0_alpn_selected", "vpss", addressIn(session), address, size);
  return size[0] ? bytesAt(Number(address[0]), size[0]) : undefined;
}

function optionalPath(value: Value): string | null {
  return systemBytes(value ?? "") || null;
}

const HANDSHAKES = ["accept", "connect", "do_handshake", "shutdown"].map((name): [string, Native] => [
  name,
  ([session]) => exchange(`SSL_${name}`, "ip", session),
]);

export const SESSION_FUNCTIONS: Record<string, Native> = {
  ...Object.fromEntries(HANDSHAKES),
  CTX_new: () => newContext(),
  CTX_v23_new: () => newContext(),
  CTX_tlsv1_new: () => newContext(CONSTANTS.TLS1_VERSION),
  CTX_tlsv1_1_new: () => newContext(CONSTANTS.TLS1_1_VERSION),
  CTX_tlsv1_2_new: () => newContext(CONSTANTS.TLS1_2_VERSION),
  CTX_load_verify_locations: ([context, file, folder]) =>
    openssl("SSL_CTX_load_verify_locations", "ipss", addressIn(context), optionalPath(file), optionalPath(folder)),
  CTX_set_alpn_protos([context, list]) {
    const wire = wireProtocols(list);
    return openssl("SSL_CTX_set_alpn_protos", "ipsi", addressIn(context), wire, wire.length);
  },
  P_alpn_selected: ([session]) => selectedProtocol(session),
  // OpenSSL needs the system's descriptor, where Perl knows the runtime's.
  set_fd([session, handle]) {
    requirePosix("Net::SSLeay::set_fd");
    const number = /^\d+$/.test(toCharacters(handle)) ? handle : fileno(handle);
    const channel = descriptors[toInteger(number ?? -1)]?.channel;
    return channel ? openssl("SSL_set_fd", "ipi", addressIn(session), fdOf(channel)) : failing(EBADF, 0);
  },
  get_servername: ([session]) => stringAt(openssl("SSL_get_servername", "ppi", addressIn(session), 0)),
  get_cipher: ([session]) =>
    stringAt(openssl("SSL_CIPHER_get_name", "pp", openssl("SSL_get_current_cipher", "pp", addressIn(session)))),
  read: reader("SSL_read"),
  peek: reader("SSL_peek"),
  write: ([session, data]) => write(session, systemBytes(data)),
  write_partial([session, from, count, data]) {
    const bytes = systemBytes(data instanceof ScalarReference ? data.target.get() : data);
    if (toInteger(from) > bytes.length) fail("from beyond end of buffer");
    return write(session, bytes.slice(toInteger(from), toInteger(from) + toInteger(count)));
  },
  // These two are Perl, but for AutoLoader, whose files neither a bundle nor `pl2js install` has.
  ssl_read_all: readAll,
  ssl_write_all: writeAll,
};
