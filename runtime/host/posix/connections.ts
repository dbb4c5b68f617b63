// Connections for a process that may fork, which can have no thread to keep Node's sockets.

import {
  type Connection,
  ConnectionFailure,
  type Destination,
  NOT_TRUSTED,
  type TlsSettings,
  WRONG_NAME,
} from "../connections.ts";
import { O_NONBLOCK, POLLIN, POLLOUT } from "../constants.ts";
import { EAGAIN, EINTR, errno } from "../errno.ts";
import { errorText } from "../error-table.ts";
import type { Channel } from "../types.ts";
import { poll } from "./channel.ts";
import { fdOf } from "./libc.ts";
import { resolver } from "./names.ts";
import { errorString, inMemory, openssl, transfer } from "./openssl.ts";
import { sockets } from "./sockets.ts";
import type { AddressInfo } from "./types.ts";

const [SOCK_STREAM, SOL_SOCKET, SO_ERROR, IPPROTO_TCP, TCP_NODELAY, NUMERIC_NAMES] = [1, 1, 4, 6, 1, 3];
const EINPROGRESS = 115;
const [WANT_READ, WANT_WRITE, ZERO_RETURN] = [2, 3, 6];
const [SET_MODE, SET_HOSTNAME, CHAIN_CERT, SET_MIN_VERSION, SET_MAX_VERSION] = [33, 55, 89, 123, 124];
const [TLS1_VERSION, ACCEPT_MOVING_WRITE_BUFFER, IGNORE_UNEXPECTED_EOF] = [0x301, 2, 0x80];
const CHUNK_SIZE = 1 << 16;

function systemFailure(number: number = errno.number): ConnectionFailure {
  return new ConnectionFailure(errorText(number));
}

function tlsFailure(): ConnectionFailure {
  const code = openssl("ERR_get_error", "u");
  openssl("ERR_clear_error", "v");
  return code ? new ConnectionFailure(errorString(code)) : systemFailure();
}

function awaitReady(channel: Channel, wanted: number, seconds: number): void {
  const deadline = performance.now() / 1000 + seconds;
  for (let count = -1; count <= 0; ) {
    count = poll([{ channel, wanted, found: 0 }], deadline - performance.now() / 1000);
    if (count === 0) throw new ConnectionFailure();
    if (count < 0 && errno.number !== EINTR) throw systemFailure();
  }
}

function addressesOf(host: string, port: number, family = 0): AddressInfo[] {
  const found = resolver.addressesOf(host, `${port}`, { family, type: SOCK_STREAM });
  if (typeof found === "number") throw new ConnectionFailure(resolver.complaint(found));
  return found;
}

function connectTo({ family, address }: AddressInfo, localAddress: string | undefined, seconds: number): Channel {
  const channel = sockets.open(family, SOCK_STREAM | O_NONBLOCK, 0);
  if (!channel) throw systemFailure();
  try {
    if (localAddress && !sockets.bind(channel, addressesOf(localAddress, 0, family)[0].address)) throw systemFailure();
    if (!sockets.connect(channel, address) && errno.number !== EINPROGRESS) throw systemFailure();
    awaitReady(channel, POLLOUT, seconds);
    const cause = sockets.option(channel, SOL_SOCKET, SO_ERROR)?.charCodeAt(0);
    if (cause) throw systemFailure(cause);
    sockets.setOption(channel, IPPROTO_TCP, TCP_NODELAY, 1);
    return channel;
  } catch (error) {
    channel.close?.();
    throw error;
  }
}

function forEachCertificate(text: string, action: (certificate: number, index: number) => void): void {
  inMemory(text, (bio) => {
    for (
      let index = 0, certificate: number;
      (certificate = openssl("PEM_read_bio_X509", "ppppp", bio, 0, 0, 0));
      index++
    ) {
      action(certificate, index);
      openssl("X509_free", "vp", certificate);
    }
  });
  openssl("ERR_clear_error", "v");
}

const contexts = new Map<string, number>();

function newContext({
  authorities,
  certificate = "",
  key,
  passphrase = "",
  ciphers,
  ...versions
}: TlsSettings): number {
  const context = openssl("SSL_CTX_new", "pp", openssl("TLS_client_method", "p"));
  const control = (command: number, number: number, object = 0): number =>
    openssl("SSL_CTX_ctrl", "lpilp", context, command, number, object);
  control(SET_MODE, ACCEPT_MOVING_WRITE_BUFFER);
  control(SET_MIN_VERSION, TLS1_VERSION + versions.lowestVersion);
  control(SET_MAX_VERSION, TLS1_VERSION + versions.highestVersion);
  openssl("SSL_CTX_set_options", "upu", context, IGNORE_UNEXPECTED_EOF);
  if (ciphers && !openssl("SSL_CTX_set_cipher_list", "ips", context, ciphers)) throw tlsFailure();
  const store = openssl("SSL_CTX_get_cert_store", "pp", context);
  forEachCertificate(authorities ?? process.getBuiltinModule("node:tls").rootCertificates.join("\n"), (authority) =>
    openssl("X509_STORE_add_cert", "ipp", store, authority),
  );
  forEachCertificate(certificate, (own, index) =>
    index > 0 ? control(CHAIN_CERT, 1, own) : openssl("SSL_CTX_use_certificate", "ipp", context, own),
  );
  if (key === undefined) return context;
  const secret = inMemory(key, (bio) => openssl("PEM_read_bio_PrivateKey", "pppps", bio, 0, 0, passphrase));
  if (!secret || !openssl("SSL_CTX_use_PrivateKey", "ipp", context, secret)) throw tlsFailure();
  return context;
}

function hasName(session: number, name: string): boolean {
  const certificate = openssl("SSL_get0_peer_certificate", "pp", session);
  if (!certificate) return false;
  const asAddress = openssl("X509_check_ip_asc", "ipsi", certificate, name, 0);
  // It gives -2 for what is no address.
  return (asAddress === -2 ? openssl("X509_check_host", "ipsuip", certificate, name, 0, 0, 0) : asAddress) === 1;
}

class PosixConnection implements Connection {
  readonly peer: [string, number];
  private session = 0;

  constructor(private readonly channel: Channel) {
    const names = resolver.namesOf(sockets.peerAddress(channel) ?? "", NUMERIC_NAMES, true, true);
    this.peer = typeof names === "number" ? ["", 0] : [names[0] ?? "", Number(names[1])];
  }

  /** Gives 0 at the end. */
  private persist(seconds: number, call: () => number): number {
    for (;;) {
      openssl("ERR_clear_error", "v");
      const result = call();
      const state = result > 0 ? 0 : openssl("SSL_get_error", "ipi", this.session, result);
      if (state === 0 || state === ZERO_RETURN) return Math.max(result, 0);
      if (state !== WANT_READ && state !== WANT_WRITE) throw tlsFailure();
      awaitReady(this.channel, state === WANT_READ ? POLLIN : POLLOUT, seconds);
    }
  }

  secure(settings: TlsSettings, seconds: number): void {
    const { serverName, verifies, expectedName, ...shared } = settings;
    const name = JSON.stringify(shared);
    if (!contexts.has(name)) contexts.set(name, newContext(settings));
    const session = (this.session = openssl("SSL_new", "pp", contexts.get(name) as number));
    openssl("SSL_set_fd", "ipi", session, fdOf(this.channel));
    if (serverName) openssl("SSL_ctrl", "lpils", session, SET_HOSTNAME, 0, serverName);
    if (!this.persist(seconds, () => transfer("SSL_connect", "ip", session)))
      throw new ConnectionFailure("SSL connect attempt failed");
    const isTrusted =
      openssl("SSL_get0_peer_certificate", "pp", session) && !openssl("SSL_get_verify_result", "lp", session);
    if (verifies && !isTrusted) throw new ConnectionFailure(NOT_TRUSTED);
    if (expectedName && !hasName(session, expectedName)) throw new ConnectionFailure(WRONG_NAME);
  }

  read(seconds: number): string {
    const { session, channel } = this;
    if (session) {
      const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
      return buffer.toString(
        "latin1",
        0,
        this.persist(seconds, () => transfer("SSL_read", "ipsi", session, buffer, CHUNK_SIZE)),
      );
    }
    for (; ; awaitReady(channel, POLLIN, seconds)) {
      const bytes = channel.read(CHUNK_SIZE);
      if (bytes !== undefined) return bytes;
      if (errno.number !== EAGAIN) throw systemFailure();
    }
  }

  write(bytes: string, seconds: number): void {
    const { session, channel } = this;
    for (let rest = bytes; rest !== ""; ) {
      const count = session
        ? this.persist(seconds, () => transfer("SSL_write", "ipsi", session, rest, rest.length))
        : channel.write(rest);
      if (count > 0) rest = rest.slice(count);
      else if (!session && errno.number === EAGAIN) awaitReady(channel, POLLOUT, seconds);
      else throw systemFailure();
    }
  }

  isIdle(): boolean {
    return poll([{ channel: this.channel, wanted: POLLIN, found: 0 }], 0) === 0;
  }

  /** Nothing is sent, as another process may go on using the connection. */
  close(): void {
    if (this.session) openssl("SSL_free", "vp", this.session);
    this.channel.close?.();
  }
}

export function openConnection({ host, port, localAddress }: Destination, seconds: number): Connection {
  let failure: unknown;
  for (const candidate of addressesOf(host, port)) {
    try {
      return new PosixConnection(connectTo(candidate, localAddress, seconds));
    } catch (error) {
      if (!(error instanceof ConnectionFailure)) throw error;
      failure = error;
    }
  }
  throw failure;
}
