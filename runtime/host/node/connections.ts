import type { MessagePort } from "node:worker_threads";
import { type Connection, ConnectionFailure, type Destination, NOT_TRUSTED, WRONG_NAME } from "../connections.ts";
import { ERROR_NAMES, errorText } from "../error-table.ts";
import { awaitEvent, cells, threads } from "./client.ts";
import { type ConnectionOperations, type ConnectionReply, serveConnections } from "./connection-service.ts";
import { isInterrupted } from "./signals.ts";

/** The POSIX host's handler for signals wakes no one, so its flags are looked at this often. */
const SLICE_MILLISECONDS = 50;
const LOOKUP_FAILURES: Record<string, string> = {
  ENOTFOUND: "Name or service not known",
  EAI_AGAIN: "Temporary failure in name resolution",
};

let port: MessagePort | undefined;
let turns = 0;
/** A handler that runs during one wait may start another. */
const replies = new Map<number, ConnectionReply | undefined>();

function startService(): MessagePort {
  const { port1, port2 } = new (threads().MessageChannel)();
  const source = `(${serveConnections})(process.getBuiltinModule("node:worker_threads").workerData)`;
  const line = { workerData: { port: port2, cells: cells() }, transferList: [port2] };
  new (threads().Worker)(source, { eval: true, ...line, execArgv: [], stdout: true, stderr: true }).unref();
  return port1;
}

function replyTo(turn: number): ConnectionReply | undefined {
  for (
    let arrived: { message: ConnectionReply } | undefined;
    (arrived = threads().receiveMessageOnPort(port as MessagePort));
  )
    if (replies.has(arrived.message.turn)) replies.set(arrived.message.turn, arrived.message);
  return replies.get(turn);
}

function awaitReply(turn: number, seconds: number, runHandlers: () => void): ConnectionReply {
  const deadline = performance.now() + 1000 * seconds;
  replies.set(turn, undefined);
  try {
    for (;;) {
      const remaining = Math.min(deadline - performance.now(), SLICE_MILLISECONDS);
      const reply = awaitEvent(() => replyTo(turn) ?? (isInterrupted() ? null : undefined), remaining);
      if (reply) return reply;
      if (remaining <= 0) throw new ConnectionFailure();
      runHandlers();
    }
  } finally {
    replies.delete(turn);
  }
}

/** On Node's own sockets, in a thread of theirs. */
export function openConnection(destination: Destination, seconds: number, runHandlers: () => void): Connection {
  const number = ++turns;
  const post = (...message: unknown[]): number => {
    (port ??= startService()).postMessage([++turns, number, ...message]);
    return turns;
  };
  const ask = <Name extends keyof ConnectionOperations>(
    limit: number,
    name: Name,
    ...operands: Parameters<ConnectionOperations[Name]>
  ): Awaited<ReturnType<ConnectionOperations[Name]>> => {
    const { value, failure } = awaitReply(post(name, ...operands), limit, runHandlers);
    if (!failure) return value as never;
    const { code = "", message } = failure;
    const known = code && ERROR_NAMES.includes(code) ? errorText(ERROR_NAMES.indexOf(code)) : LOOKUP_FAILURES[code];
    throw new ConnectionFailure(known ?? message);
  };
  const close = (): void => void post("close");
  try {
    return {
      peer: ask(seconds, "open", destination),
      secure(settings, limit) {
        const verdict = ask(limit, "secure", settings);
        if (verdict !== "trusted") throw new ConnectionFailure(verdict === "wrong name" ? WRONG_NAME : NOT_TRUSTED);
      },
      read: (limit) => ask(limit, "read"),
      write: (bytes, limit) => ask(limit, "write", bytes),
      isIdle: () => ask(Infinity, "isIdle"),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
