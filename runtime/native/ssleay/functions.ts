// The functions of Net::SSLeay that pass their operands straight to OpenSSL.

import { openssl, stringAt } from "../../host/posix/openssl.ts";
import { systemBytes } from "../../io/handles/operands.ts";
import type { Native } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";

/** Each name has its signature, in which a result of `S` is a string. Net::SSLeay leaves out the `SSL_` that these start with. */
const OF_SSL = `
  CTX_add_client_CA ipp  CTX_callback_ctrl lpip  CTX_check_private_key ip  CTX_clear_options upu  CTX_get0_param pp
  CTX_get_cert_store pp  CTX_get_options up  CTX_get_verify_depth ip  CTX_get_verify_mode ip  CTX_set_cipher_list ips
  CTX_set_ciphersuites ips  CTX_set_client_CA_list vpp  CTX_set_default_verify_paths ip  CTX_set_num_tickets ipu
  CTX_set_options upu  CTX_set_post_handshake_auth vpi  CTX_set_security_level vpi  CTX_get_security_level ip
  CTX_set_session_id_context ipsi  CTX_set_timeout lpl  CTX_set_verify_depth vpi  CTX_use_PrivateKey ipp
  CTX_use_PrivateKey_file ipsi  CTX_use_RSAPrivateKey_file ipsi  CTX_use_certificate ipp
  CTX_use_certificate_chain_file ips  CTX_use_certificate_file ipsi  SESSION_dup pp  SESSION_free vp
  SESSION_is_resumable ip  SESSION_up_ref ip  CIPHER_get_name Sp  alert_desc_string_long Si  alert_type_string_long Si
  clear ip  free vp  get0_param pp  get1_session pp  get_SSL_CTX pp  get_certificate pp  get_current_cipher pp
  get_error ipi  get_options up  get_session pp  get_shutdown ip  get_verify_mode ip  get_verify_result lp  get_version Sp
  has_pending ip  is_init_finished ip  load_client_CA_file ps  new pp  pending ip  session_reused ip  set_SSL_CTX ppp
  set_accept_state vp  set_cipher_list ips  set_ciphersuites ips  set_connect_state vp  set_options upu
  set_quiet_shutdown vpi  set_security_level vpi  set_session ipp  set_shutdown vpi  state_string_long Sp  version ip
`;

const OTHERS = `
  ASN1_INTEGER_get lp  ASN1_INTEGER_set ipl  ASN1_TIME_set ppl  BIO_free ip  BIO_new pp  BIO_s_mem p  DH_free vp
  EC_KEY_free vp  EC_KEY_new_by_curve_name pi  ERR_clear_error v  ERR_get_error u  ERR_peek_error u  EVP_PKEY_free vp
  EVP_PKEY_new p  EVP_get_digestbyname ps  EVP_sha1 p  EVP_sha256 p  EVP_sha512 p  OBJ_nid2ln Si  OBJ_nid2sn Si
  OBJ_obj2nid ip  OBJ_sn2nid is  OBJ_txt2nid is  OpenSSL_version Si  OpenSSL_version_num u  RAND_poll i  RAND_status i
  RSA_free vp  X509_CRL_free vp  X509_EXTENSION_get_critical ip  X509_EXTENSION_get_data pp  X509_EXTENSION_get_object pp
  X509_NAME_ENTRY_get_data pp  X509_NAME_ENTRY_get_object pp  X509_NAME_entry_count ip  X509_NAME_get_entry ppi
  X509_STORE_CTX_get_current_cert pp  X509_STORE_CTX_get_error ip  X509_STORE_CTX_get_error_depth ip
  X509_STORE_CTX_set_error vpi  X509_STORE_add_cert ipp  X509_STORE_add_crl ipp  X509_STORE_set_flags ipu
  X509_VERIFY_PARAM_set1_ip_asc ips  X509_VERIFY_PARAM_set_flags ipu  X509_VERIFY_PARAM_set_hostflags vpi
  X509_check_issued ipp  X509_free vp  X509_get_ext ppi  X509_get_ext_count ip  X509_get_issuer_name pp  X509_get_pubkey pp
  X509_get_serialNumber pp  X509_get_subject_name pp  X509_get_version lp  X509_new p  X509_set_issuer_name ipp
  X509_set_pubkey ipp  X509_set_subject_name ipp  X509_set_version ipl  X509_sign ippp  X509_verify_cert_error_string Sl
`;

/** By Net::SSLeay's name, the function that now has another. */
const RENAMED = {
  SSLeay: "OpenSSL_version_num u",
  OPENSSL_VERSION_NUMBER: "OpenSSL_version_num u",
  SSLeay_version: "OpenSSL_version Si",
  X509_get_notAfter: "X509_getm_notAfter pp",
  X509_get_notBefore: "X509_getm_notBefore pp",
  get_peer_certificate: "SSL_get1_peer_certificate pp",
  ctrl: "SSL_ctrl lpils",
  CTX_ctrl: "SSL_CTX_ctrl lpils",
};

/** The macros for `SSL_ctrl` and `SSL_CTX_ctrl`: the command, and the letter of the operand. */
const CONTROLS: Record<string, [command: number, operand: string]> = {
  CTX_add_extra_chain_cert: [14, "p"],
  CTX_get_mode: [33, ""],
  CTX_set1_curves_list: [92, "s"],
  CTX_set1_groups_list: [92, "s"],
  CTX_set_max_proto_version: [124, "l"],
  CTX_set_min_proto_version: [123, "l"],
  CTX_set_mode: [33, "l"],
  CTX_set_session_cache_mode: [44, "l"],
  CTX_set_tmp_dh: [3, "p"],
  CTX_set_tmp_ecdh: [4, "p"],
  clear_mode: [78, "l"],
  get_mode: [33, ""],
  set_max_proto_version: [124, "l"],
  set_min_proto_version: [123, "l"],
  set_mode: [33, "l"],
  set_tlsext_host_name: [55, "s"],
};

/** An object of OpenSSL's, or 0. */
export function addressIn(value: Value): number {
  return toInteger(value ?? 0);
}

function operandFor(letter: string, value: Value): number | string {
  return letter === "s" ? systemBytes(value ?? "") : addressIn(value);
}

function direct(name: string, target: string, signature: string): Native {
  const [result, ...parameters] = signature;
  return (values) => {
    // The one operand that may be left out is that of the version functions.
    if (values.length !== parameters.length && target !== "OpenSSL_version")
      fail(`Usage: Net::SSLeay::${name}() takes ${parameters.length} arguments`);
    const operands = parameters.map((letter, index) => operandFor(letter, values[index]));
    const answer = openssl(target, signature.replace("S", "p"), ...operands);
    return result === "S" ? stringAt(answer) : answer;
  };
}

function control(name: string, command: number, letter: string): Native {
  const target = name.startsWith("CTX_") ? "SSL_CTX_ctrl" : "SSL_ctrl";
  return ([object, value]) => {
    const operands = letter === "l" ? [toInteger(value), 0] : [0, letter ? operandFor(letter, value) : 0];
    return openssl(target, letter === "s" ? "lpils" : "lpilp", addressIn(object), command, ...operands);
  };
}

export function directFunctions(): Record<string, Native> {
  const natives: Record<string, Native> = {};
  for (const [prefix, table] of Object.entries({ SSL_: OF_SSL, "": OTHERS }))
    for (const [, name, signature] of table.matchAll(/(\w+) (\w+)/g))
      natives[name] = direct(name, prefix + name, signature);
  for (const [name, entry] of Object.entries(RENAMED))
    natives[name] = direct(name, ...(entry.split(" ") as [string, string]));
  for (const [name, [command, letter]] of Object.entries(CONTROLS)) natives[name] = control(name, command, letter);
  return natives;
}
