import type { Socket } from "node:net";
import type { SecureContext, SecureVersion, TLSSocket } from "node:tls";
import type { Destination, TlsSettings } from "../connections.ts";
import type { Line } from "./service.ts";

/** Each is for the connection with the number that comes first in its message. */
export interface ConnectionOperations {
  open(destination: Destination): Promise<[address: string, port: number]>;
  secure(settings: TlsSettings): Promise<"trusted" | "not trusted" | "wrong name">;
  read(): Promise<string>;
  write(bytes: string): Promise<void>;
  isIdle(): boolean;
  close(): void;
}

export interface ConnectionReply {
  turn: number;
  value?: unknown;
  failure?: { code?: string; message: string };
}

/** Keeps Node's sockets for a thread that runs Perl. It refers to nothing outside itself, as its text starts a thread. */
export function serveConnections({ port, cells }: Line): void {
  const MOST_BUFFERED = 1 << 20;
  const contexts = new Map<string, SecureContext>();
  const connections = new Map<number, ConnectionOperations>();

  const contextFor = (settings: TlsSettings): SecureContext => {
    const { authorities: ca, certificate: cert, key, passphrase, ciphers } = settings;
    const [minVersion, maxVersion] = [settings.lowestVersion, settings.highestVersion].map(
      (minor) => (minor ? `TLSv1.${minor}` : "TLSv1") as SecureVersion,
    );
    const options = { ca, cert, key, passphrase, ciphers, minVersion, maxVersion };
    const name = JSON.stringify(options);
    const context = contexts.get(name) ?? process.getBuiltinModule("node:tls").createSecureContext(options);
    contexts.set(name, context);
    return context;
  };

  const newConnection = (number: number): ConnectionOperations => {
    let socket: Socket;
    let received = "";
    let hasEnded = false;
    let failure: Error | undefined;
    let wake = (): void => {};
    const until = async (isDone: () => unknown): Promise<void> => {
      while (!isDone()) {
        if (failure) throw failure;
        await new Promise<void>((resolve) => (wake = resolve));
      }
    };
    const listen = async (fresh: Socket, event: string): Promise<void> => {
      let hasHappened = false;
      socket = fresh;
      fresh.on(event, () => (hasHappened = true)).on("end", () => (hasEnded = true));
      fresh.on("error", (error: Error & { errors?: Error[] }) => (failure ??= error.errors?.at(-1) ?? error));
      fresh.on(
        "data",
        (bytes: Buffer) => (received += bytes.toString("latin1")).length < MOST_BUFFERED || fresh.pause(),
      );
      for (const name of [event, "end", "error", "data"]) fresh.on(name, () => wake());
      await until(() => hasHappened);
    };
    return {
      async open(destination) {
        const options = { ...destination, noDelay: true, autoSelectFamily: !destination.localAddress };
        await listen(process.getBuiltinModule("node:net").connect(options), "connect");
        return [socket.remoteAddress ?? "", socket.remotePort ?? 0];
      },
      async secure(settings) {
        const { serverName: servername, verifies, expectedName } = settings;
        const tls = process.getBuiltinModule("node:tls");
        // The verdict is given below, before anything is sent.
        const lenient = { rejectUnauthorized: false, checkServerIdentity: () => undefined };
        await listen(
          tls.connect({ socket, servername, secureContext: contextFor(settings), ...lenient }),
          "secureConnect",
        );
        const secured = socket as TLSSocket;
        if (verifies && !secured.authorized) return "not trusted";
        return expectedName && tls.checkServerIdentity(expectedName, secured.getPeerCertificate())
          ? "wrong name"
          : "trusted";
      },
      async read() {
        await until(() => received || hasEnded);
        const bytes = received;
        received = "";
        socket.resume();
        return bytes;
      },
      write: (bytes) =>
        new Promise((resolve, reject) => socket.write(bytes, "latin1", (error) => (error ? reject(error) : resolve()))),
      isIdle: () => !received && !hasEnded && !failure,
      close() {
        socket?.destroy();
        connections.delete(number);
      },
    };
  };

  port.on("message", async ([turn, number, name, ...operands]: [number, number, keyof ConnectionOperations]) => {
    const reply: ConnectionReply = { turn };
    if (name === "open") connections.set(number, newConnection(number));
    try {
      reply.value = await Reflect.apply((connections.get(number) as ConnectionOperations)[name], undefined, operands);
    } catch (error) {
      const { code, message, reason } = error as NodeJS.ErrnoException & { reason?: string };
      reply.failure = { code, message: reason ?? message };
    }
    if (name === "close") return;
    port.postMessage(reply);
    Atomics.add(cells, cells.length - 1, 1);
    Atomics.notify(cells, cells.length - 1);
  });
}
