/** Skips what is not of the alphabet, and stops at the padding. */
export function decodeBase64(text: string): string {
  const digits = text.replace(/=.*|[^A-Za-z\d+/=]+/gs, "");
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}

export function unpaddedBase64(bytes: string): string {
  return btoa(bytes).replace(/=+$/, "");
}

/** A byte as two capital hexadecimal digits. */
export function hexByte(byte: string): string {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** Undoes the `=XX` of quoted-printable. */
export function unquoteBytes(text: string): string {
  return text.replace(/=([\da-f]{2})/gi, (_escape, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
}
