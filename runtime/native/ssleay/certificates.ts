// Reading, making and writing certificates and keys.

import { newBytes, textOfBytes } from "../../host/platform.ts";
import { bytesAt, inMemory, openssl, stringAt } from "../../host/posix/openssl.ts";
import { sandbox } from "../../host/sandbox.ts";
import { systemBytes } from "../../io/handles/operands.ts";
import type { Native } from "../../symbols/subs.ts";
import { isTrue, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { CONSTANTS } from "./constants.ts";
import { addressIn } from "./functions.ts";

const [EVP_PKEY_RSA, EVP_PKEY_EC] = [6, 408];
const TEXT_SIZE = 4096;

/** What a call leaves in a buffer, whose size it gives. */
function filled(fill: (buffer: Uint8Array, size: number) => number): string | undefined {
  const buffer = newBytes(TEXT_SIZE);
  const size = fill(buffer, buffer.length);
  return size < 0 ? undefined : textOfBytes(buffer, 0, Math.min(size, TEXT_SIZE));
}

/** What a call writes to a `BIO`. */
function printed(print: (bio: number) => unknown): string {
  return inMemory("", (bio) => {
    print(bio);
    const address = new BigUint64Array(1);
    const size = openssl("BIO_ctrl", "lpils", bio, 3, 0, address);
    return bytesAt(Number(address[0]), size);
  });
}

function itemsOf(stack: number): number[] {
  const length = Math.max(openssl("OPENSSL_sk_num", "ip", stack), 0);
  return Array.from({ length }, (_, index) => openssl("OPENSSL_sk_value", "ppi", stack, index));
}

function stringOf(string: number): string {
  return bytesAt(openssl("ASN1_STRING_get0_data", "pp", string), openssl("ASN1_STRING_length", "ip", string));
}

function oneLine(name: number): Value {
  const address = openssl("X509_NAME_oneline", "pppi", name, 0, 0);
  const text = stringAt(address);
  openssl("CRYPTO_free", "vppi", address, 0, 0);
  return text;
}

/** Each kind, followed by its name. The kinds that are no string are left out. */
function alternativeNames(certificate: number): Value[] {
  const { NID_subject_alt_name, GEN_EMAIL, GEN_DNS, GEN_URI, GEN_IPADD, GEN_DIRNAME } = CONSTANTS;
  const names = openssl("X509_get_ext_d2i", "ppipp", certificate, NID_subject_alt_name, 0, 0);
  const pairs = itemsOf(names).flatMap((name) => {
    const kind = new Int32Array(1);
    const value = openssl("GENERAL_NAME_get0_value", "pps", name, kind);
    if (kind[0] === GEN_DIRNAME) return [kind[0], oneLine(value)];
    return [GEN_EMAIL, GEN_DNS, GEN_URI, GEN_IPADD].includes(kind[0]) ? [kind[0], stringOf(value)] : [];
  });
  openssl("GENERAL_NAMES_free", "vp", names);
  return pairs;
}

function digestOf(name: string, certificate: Value, digest: number): string | undefined {
  const size = new Uint32Array(1);
  return filled((buffer) => (openssl(name, "ippss", addressIn(certificate), digest, buffer, size) ? size[0] : -1));
}

function secondsOf(time: Value): Value {
  const fields = new Int32Array(16);
  if (!openssl("ASN1_TIME_to_tm", "ips", addressIn(time), fields)) return undefined;
  const [second, minute, hour, day, month, year] = fields;
  return Date.UTC(1900 + year, month, day, hour, minute, second) / 1000;
}

function addExtensions([certificate, issuer, ...pairs]: Value[]): Value {
  const setting = new Uint8Array(256);
  let isWhole = true;
  openssl("X509V3_set_ctx", "vsppppi", setting, addressIn(issuer), addressIn(certificate), 0, 0, 0);
  for (let index = 0; index + 1 < pairs.length; index += 2) {
    const [kind, text] = [toInteger(pairs[index]), systemBytes(pairs[index + 1])];
    const extension = openssl("X509V3_EXT_conf_nid", "ppsis", 0, setting, kind, text);
    if (extension) openssl("X509_add_ext", "ippi", addressIn(certificate), extension, -1);
    else warnIf("misc", `failure during X509V3_EXT_conf_nid() for nid=${kind}\n`, true);
    openssl("X509_EXTENSION_free", "vp", extension);
    isWhole &&= extension !== 0;
  }
  return +isWhole;
}

/** The key, the certificate, and if wanted the chain. */
function loadPkcs12([path, wantsChain, password]: Value[]): Value[] {
  const bio = openssl("BIO_new_file", "pss", systemBytes(path), "rb");
  const archive = bio && openssl("d2i_PKCS12_bio", "ppp", bio, 0);
  const [key, certificate, chain] = [1, 1, 1].map((size) => new BigUint64Array(size));
  const secret = password === undefined ? null : systemBytes(password);
  const isRead =
    archive && openssl("PKCS12_parse", "ipssss", archive, secret, key, certificate, isTrue(wantsChain) ? chain : null);
  openssl("PKCS12_free", "vp", archive);
  openssl("BIO_free", "ip", bio);
  if (!isRead) return [];
  return [Number(key[0]) || undefined, Number(certificate[0]) || undefined, ...itemsOf(Number(chain[0])).reverse()];
}

function newEllipticKey(curve: string): number {
  const kind = /^\d+$/.test(curve)
    ? Number(curve)
    : openssl("OBJ_txt2nid", "is", curve) || openssl("EC_curve_nist2nid", "is", curve);
  const key = openssl("EC_KEY_new_by_curve_name", "pi", kind) || fail(`unknown curve ${curve}`);
  openssl("EC_KEY_generate_key", "ip", key);
  return key;
}

const PEM_READERS = ["DHparams", "X509", "X509_CRL", "PrivateKey"].map((kind): [string, Native] => [
  `PEM_read_bio_${kind}`,
  ([bio, _callback, password]) =>
    openssl(`PEM_read_bio_${kind}`, "pppps", addressIn(bio), 0, 0, systemBytes(password ?? "")),
]);

export const CERTIFICATE_FUNCTIONS: Record<string, Native> = {
  ...Object.fromEntries(PEM_READERS),
  BIO_new_file([path, mode]) {
    if (sandbox.isEntered && !/^rb?$/.test(systemBytes(mode)))
      fail("OpenSSL cannot write files while a program is being built");
    return openssl("BIO_new_file", "pss", systemBytes(path), systemBytes(mode));
  },
  BIO_write: ([bio, data]) => openssl("BIO_write", "ipsi", addressIn(bio), systemBytes(data), systemBytes(data).length),
  BIO_read: ([bio]) => filled((buffer, size) => openssl("BIO_read", "ipsi", addressIn(bio), buffer, size)),
  PEM_get_string_X509: ([certificate]) =>
    printed((bio) => openssl("PEM_write_bio_X509", "ipp", bio, addressIn(certificate))),
  PEM_get_string_PrivateKey([key, password, cipher]) {
    const secret = systemBytes(password ?? "");
    const method = secret ? addressIn(cipher) || openssl("EVP_aes_256_cbc", "p") : 0;
    return printed((bio) =>
      openssl("PEM_write_bio_PrivateKey", "ipppsipp", bio, addressIn(key), method, secret, secret.length, 0, 0),
    );
  },
  P_PKCS12_load_file: loadPkcs12,
  get_peer_cert_chain: ([session]) => itemsOf(openssl("SSL_get_peer_cert_chain", "pp", addressIn(session))),
  X509_NAME_oneline: ([name]) => oneLine(addressIn(name)),
  X509_NAME_get_text_by_NID: ([name, kind]) =>
    filled((buffer, size) =>
      openssl("X509_NAME_get_text_by_NID", "ipisi", addressIn(name), toInteger(kind), buffer, size),
    ),
  X509_NAME_add_entry_by_txt([name, field, kind, value, place, set]) {
    const bytes = systemBytes(value);
    const operands = [
      systemBytes(field),
      toInteger(kind),
      bytes,
      bytes.length,
      toInteger(place ?? -1),
      toInteger(set ?? 0),
    ];
    return openssl("X509_NAME_add_entry_by_txt", "ipsisiii", addressIn(name), ...operands);
  },
  X509_get_subjectAltNames: ([certificate]) => alternativeNames(addressIn(certificate)),
  X509_digest: ([certificate, digest]) => digestOf("X509_digest", certificate, addressIn(digest)),
  X509_pubkey_digest: ([certificate, digest]) => digestOf("X509_pubkey_digest", certificate, addressIn(digest)),
  X509_get_fingerprint([certificate, name]) {
    const digest = openssl("EVP_get_digestbyname", "ps", systemBytes(name)) || openssl("EVP_sha1", "p");
    const pairs = Array.from(digestOf("X509_digest", certificate, digest) ?? "", (byte) =>
      byte.charCodeAt(0).toString(16).padStart(2, "0"),
    );
    return pairs.join(":").toUpperCase();
  },
  P_ASN1_STRING_get: ([string]) => stringOf(addressIn(string)),
  ASN1_TIME_timet: ([time]) => secondsOf(time),
  P_ASN1_TIME_put2string: ([time]) => printed((bio) => openssl("ASN1_TIME_print", "ipp", bio, addressIn(time))),
  P_ASN1_TIME_get_isotime: ([time]) =>
    new Date(1000 * toInteger(secondsOf(time) ?? 0)).toISOString().replace(".000", ""),
  OBJ_obj2txt: ([object, asNumbers]) =>
    filled((buffer, size) => openssl("OBJ_obj2txt", "isipi", buffer, size, addressIn(object), +isTrue(asNumbers))),
  X509V3_EXT_print: ([extension]) =>
    printed((bio) => openssl("X509V3_EXT_print", "ippui", bio, addressIn(extension), 0, 0)),
  P_X509_add_extensions: addExtensions,
  RSA_generate_key: ([bits, exponent]) =>
    openssl("RSA_generate_key", "piupp", toInteger(bits), toInteger(exponent), 0, 0),
  EC_KEY_generate_key: ([curve]) => newEllipticKey(systemBytes(curve)),
  EVP_PKEY_assign_RSA: ([key, rsa]) => openssl("EVP_PKEY_assign", "ipip", addressIn(key), EVP_PKEY_RSA, addressIn(rsa)),
  EVP_PKEY_assign_EC_KEY: ([key, ec]) => openssl("EVP_PKEY_assign", "ipip", addressIn(key), EVP_PKEY_EC, addressIn(ec)),
};
