// A client's connections over TCP and TLS, which every host with a network has. Unlike the rest of a host, these throw.

/** Its message is for the user. Empty if the time ran out. */
export class ConnectionFailure extends Error {}

/** Certificates and keys are PEM text. */
export interface TlsSettings {
  /** The name to ask the server for. */
  serverName?: string;
  verifies: boolean;
  /** The name or address that the server's certificate must have. */
  expectedName?: string;
  /** Node's own unless given. */
  authorities?: string;
  certificate?: string;
  key?: string;
  passphrase?: string;
  ciphers?: string;
  /** As the 2 of TLS 1.2. */
  lowestVersion: number;
  highestVersion: number;
}

export interface Connection {
  readonly peer: [address: string, port: number];
  secure(settings: TlsSettings, seconds: number): void;
  /** Waits for some bytes; empty at the end. */
  read(seconds: number): string;
  write(bytes: string, seconds: number): void;
  /** Whether the other end has neither closed it nor sent anything. */
  isIdle(): boolean;
  close(): void;
}

export interface Destination {
  host: string;
  port: number;
  localAddress?: string;
}

/** `runHandlers` is called for signals that arrive during any wait, and may throw. */
export type Connector = (destination: Destination, seconds: number, runHandlers: () => void) => Connection;

export const WRONG_NAME = "hostname verification failed";
export const NOT_TRUSTED = "SSL connect attempt failed error:0A000086:SSL routines::certificate verify failed";
