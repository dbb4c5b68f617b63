/** A byte as two capital hexadecimal digits. */
export function hexByte(byte: string): string {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** Undoes the `=XX` of quoted-printable. */
export function unquoteBytes(text: string): string {
  return text.replace(/=([\da-f]{2})/gi, (_escape, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
}
