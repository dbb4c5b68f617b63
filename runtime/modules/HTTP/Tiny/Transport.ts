import { type Connection, ConnectionFailure, type Connector, type TlsSettings } from "../../../host/connections.ts";
import { machine, openConnection } from "../../../host/platform.ts";
import { lineage } from "../../../host/posix/lineage.ts";
import { sandbox } from "../../../host/sandbox.ts";
import { optionalPosix } from "../../../io/system/posix.ts";
import { hashOf } from "../../../symbols/dereference.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { isTrue, toCharacters, toFloat, toInteger } from "../../../values/convert.ts";
import { pollSignals } from "../../../values/hooks.ts";
import type { Value } from "../../../values/value.ts";

const connections = new Map<number, Connection>();
let opened = 0;

function connector(): Connector {
  if (sandbox.isEntered) throw new ConnectionFailure("there are no sockets while a program is being built");
  // The copies of a helper thread would share its queue of requests to the kernel.
  return (lineage.hasForked && optionalPosix()?.openConnection) || openConnection;
}

/** A list of the result, or of undef and the reason. That is empty if the time ran out. */
function attempt(action: () => Value | void): Value[] {
  try {
    return [action() ?? 1];
  } catch (error) {
    if (error instanceof ConnectionFailure) return [undefined, error.message];
    throw error;
  }
}

function onConnection(action: (connection: Connection, seconds: number, operand: Value) => Value | void): Native {
  return ([number, seconds, operand]) =>
    attempt(() => action(connections.get(toInteger(number)) as Connection, secondsIn(seconds), operand));
}

function secondsIn(value: Value): number {
  return value === undefined ? Infinity : toFloat(value);
}

function optionalText(value: Value): string | undefined {
  return value === undefined || value === "" ? undefined : toCharacters(value);
}

function settingsIn(reference: Value): TlsSettings {
  const hash = hashOf(reference);
  const texts = ["serverName", "expectedName", "authorities", "certificate", "key", "passphrase", "ciphers"];
  return {
    ...Object.fromEntries(texts.map((name) => [name, optionalText(hash.get(name))])),
    verifies: isTrue(hash.get("verifies")),
    lowestVersion: toInteger(hash.get("lowestVersion")),
    highestVersion: toInteger(hash.get("highestVersion")),
  };
}

/** The host's connections, by number. */
export default function load(): void {
  defineNatives("HTTP::Tiny::Transport", {
    is_available: () => machine.hasProcesses,
    open: ([host, port, local, seconds]) =>
      attempt(() => {
        const destination = { host: toCharacters(host), port: toInteger(port), localAddress: optionalText(local) };
        const connection = connector()(destination, secondsIn(seconds), pollSignals);
        connections.set(++opened, connection);
        return opened;
      }),
    secure: onConnection((connection, seconds, settings) => connection.secure(settingsIn(settings), seconds)),
    read: onConnection((connection, seconds) => connection.read(seconds)),
    write: onConnection((connection, seconds, bytes) => connection.write(toCharacters(bytes), seconds)),
    is_idle: ([number]) => connections.get(toInteger(number))?.isIdle(),
    peer: ([number]) => [...(connections.get(toInteger(number))?.peer ?? [])],
    close([number]) {
      connections.get(toInteger(number))?.close();
      connections.delete(toInteger(number));
    },
  });
}
