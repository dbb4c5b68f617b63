import { EINVAL, ENOENT, failing } from "../../../host/errno.ts";
import { machine } from "../../../host/platform.ts";
import { loadLibc } from "../../../host/posix/libc.ts";
import { errorString } from "../../../host/posix/openssl.ts";
import { CALLBACK_FUNCTIONS, callingBack } from "../../../native/ssleay/callbacks.ts";
import { CERTIFICATE_FUNCTIONS } from "../../../native/ssleay/certificates.ts";
import { CONSTANTS } from "../../../native/ssleay/constants.ts";
import { directFunctions } from "../../../native/ssleay/functions.ts";
import { SESSION_FUNCTIONS } from "../../../native/ssleay/sessions.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";

/** Node has set OpenSSL up already, and that seeds itself. */
const SET_UP = `library_init SSLeay_add_ssl_algorithms OpenSSL_add_ssl_algorithms OpenSSL_add_all_algorithms OpenSSL_add_all_digests
  load_error_strings ERR_load_crypto_strings ERR_load_SSL_strings ENGINE_load_builtin_engines ENGINE_register_all_complete
  randomize initialize hello`;

/** Net::SSLeay's AUTOLOAD tells by `$!` whether a name is a constant, one that this OpenSSL lacks, or a sub. */
const constant: Native = ([operand]) => {
  const name = toCharacters(operand);
  if (Object.hasOwn(CONSTANTS, name)) return failing(0, CONSTANTS[name]);
  return failing(/^[A-Z\d_]+$/.test(name) ? ENOENT : EINVAL, 0);
};

/** AutoLoader reads this, where it is installed. */
export const requires: string[] = ["auto/Net/SSLeay/autosplit.ix"];

/** What Net::SSLeay has in C, on the OpenSSL that is part of Node: enough for IO::Socket::SSL, but for OCSP. */
export default function load(): void {
  const reason = machine.hasProcesses ? loadLibc() : "a browser has no sockets";
  if (reason) fail(`Net::SSLeay cannot be loaded: ${reason}`);
  for (const [name, value] of Object.entries(CONSTANTS)) defineNatives("Net::SSLeay", { [name]: () => value });
  for (const name of SET_UP.split(/\s+/)) defineNatives("Net::SSLeay", { [name]: () => 1 });
  const direct = directFunctions();
  for (const [name, native] of Object.entries(direct))
    if (name.includes("Key_file")) direct[name] = (...operands) => callingBack(() => native(...operands));
  defineNatives("Net::SSLeay", {
    ...direct,
    ...CALLBACK_FUNCTIONS,
    ...SESSION_FUNCTIONS,
    ...CERTIFICATE_FUNCTIONS,
    constant,
    ERR_error_string: ([code]) => errorString(toInteger(code)),
  });
}
