// The subs that OpenSSL calls during a handshake. Each kind has one C function, which finds the sub by the context.

import { bytesOfText } from "../../host/platform.ts";
import { bytesAt, callback, openssl, storeAt } from "../../host/posix/openssl.ts";
import { systemBytes } from "../../io/handles/operands.ts";
import { invoke } from "../../symbols/calls.ts";
import { arrayOf, codeReference } from "../../symbols/dereference.ts";
import type { Native } from "../../symbols/subs.ts";
import { anonymousArray } from "../../values/array.ts";
import { Code } from "../../values/code.ts";
import { toInteger } from "../../values/convert.ts";
import { release, retain } from "../../values/lifetime.ts";
import { SCALAR, type Value } from "../../values/value.ts";
import { addressIn } from "./functions.ts";

const SET_SERVERNAME_CALLBACK = 53;
const [TLSEXT_OK, TLSEXT_FATAL, TLSEXT_NO_ANSWER] = [0, 2, 3];

type Kind = "verify" | "password" | "servername" | "protocol";

/** By context, each sub with the data that goes with it. */
const registered = new Map<number, Partial<Record<Kind, Value[]>>>();
const functions = new Map<Kind, number>();
/** What a sub has died with, which cannot pass through OpenSSL. */
const thrown: unknown[] = [];

/** Makes a call that may call back, and then throws what a callback threw. */
export function callingBack<T>(action: () => T): T {
  const result = action();
  if (thrown.length > 0) throw thrown.splice(0)[0];
  return result;
}

function ask(handler: Value, ...operands: Value[]): Value {
  return invoke(codeReference(handler), operands, SCALAR) as Value;
}

function handlerOf(context: number, kind: Kind): Value[] {
  return registered.get(context)?.[kind] ?? [];
}

function contextOf(session: number): number {
  return openssl("SSL_get_SSL_CTX", "pp", session);
}

/** As ALPN has them: each after its length. */
export function wireProtocols(list: Value): string {
  const names = arrayOf(list).values();
  return names.map((name) => String.fromCharCode(systemBytes(name).length) + systemBytes(name)).join("");
}

function chooseProtocol(session: number, chosen: number, chosenSize: number, list: number, size: number): number {
  const offered = new Map<string, number>();
  for (let at = 0, wire = bytesAt(list, size); at < size; at += 1 + wire.charCodeAt(at))
    offered.set(wire.slice(at + 1, at + 1 + wire.charCodeAt(at)), list + at + 1);
  const [handler, data] = handlerOf(contextOf(session), "protocol");
  const wanted =
    handler instanceof Code
      ? [ask(handler, session, anonymousArray([...offered.keys()]), data)]
      : arrayOf(handler).values();
  const name = wanted.map((one) => systemBytes(one ?? "")).find((one) => offered.has(one));
  if (name === undefined) return TLSEXT_NO_ANSWER;
  storeAt(chosen, new Uint8Array(BigUint64Array.of(BigInt(offered.get(name) as number)).buffer));
  storeAt(chosenSize, Uint8Array.of(name.length));
  return TLSEXT_OK;
}

/** For each kind: its signature, what it answers if the sub dies, and what it does. */
const KINDS: Record<Kind, [signature: string, refusal: number, action: (...operands: number[]) => number]> = {
  verify: [
    "iip",
    0,
    (isValid, store) => {
      const index = openssl("SSL_get_ex_data_X509_STORE_CTX_idx", "i");
      const [handler] = handlerOf(contextOf(openssl("X509_STORE_CTX_get_ex_data", "ppi", store, index)), "verify");
      return handler === undefined ? 0 : toInteger(ask(handler, isValid, store) ?? 0);
    },
  ],
  password: [
    "ipiip",
    0,
    (buffer, size, isForWriting, context) => {
      const [handler, data] = handlerOf(context, "password");
      const password = bytesOfText(systemBytes(ask(handler, isForWriting, data) ?? "").slice(0, size));
      storeAt(buffer, password);
      return password.length;
    },
  ],
  servername: [
    "ippp",
    TLSEXT_FATAL,
    (session, _alert, context) => {
      const [handler, data] = handlerOf(context, "servername");
      return handler === undefined ? TLSEXT_OK : toInteger(ask(handler, session, data) ?? 0);
    },
  ],
  protocol: ["ippppip", TLSEXT_FATAL, chooseProtocol],
};

/** Notes a context's sub, and gives the C function for it, or 0 if there is none. */
function register(context: number, kind: Kind, handler: Value[]): number {
  const all = registered.get(context) ?? {};
  const old = all[kind] ?? [];
  const isGiven = handler[0] !== undefined && handler[0] !== 0;
  all[kind] = isGiven ? handler.map(retain) : [];
  registered.set(context, all);
  for (const value of old) release(value);
  if (!isGiven) return 0;
  const [signature, refusal, action] = KINDS[kind];
  const guarded = (...operands: number[]): number => {
    try {
      return action(...operands);
    } catch (error) {
      thrown.push(error);
      return refusal;
    }
  };
  if (!functions.has(kind)) functions.set(kind, callback(signature, guarded));
  return functions.get(kind) as number;
}

function onContext(action: (context: number, operands: Value[]) => Value): Native {
  return ([context, ...operands]) => action(addressIn(context), operands);
}

export const CALLBACK_FUNCTIONS: Record<string, Native> = {
  CTX_set_verify: onContext((context, [mode, handler]) =>
    openssl("SSL_CTX_set_verify", "vpip", context, toInteger(mode), register(context, "verify", [handler])),
  ),
  CTX_set_default_passwd_cb: onContext((context, handler) => {
    openssl("SSL_CTX_set_default_passwd_cb_userdata", "vpp", context, context);
    return openssl("SSL_CTX_set_default_passwd_cb", "vpp", context, register(context, "password", handler));
  }),
  CTX_set_tlsext_servername_callback: onContext((context, handler) => {
    const action = register(context, "servername", handler);
    openssl("SSL_CTX_ctrl", "lpilp", context, SET_SERVERNAME_CALLBACK + 1, 0, context);
    return openssl("SSL_CTX_callback_ctrl", "lpip", context, SET_SERVERNAME_CALLBACK, action);
  }),
  CTX_set_alpn_select_cb: onContext((context, handler) => {
    openssl("SSL_CTX_set_alpn_select_cb", "vppp", context, register(context, "protocol", handler), 0);
    return 1;
  }),
  CTX_free: onContext((context) => {
    for (const value of Object.values(registered.get(context) ?? {}).flat()) release(value);
    registered.delete(context);
    return openssl("SSL_CTX_free", "vp", context);
  }),
};
