/** Skips what is not of the alphabet, and stops at the padding. */
export function decodeBase64(text: string): string {
  const digits = text.replace(/=.*|[^A-Za-z\d+/=]+/gs, "");
  return atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
}

export function unpaddedBase64(bytes: string): string {
  return btoa(bytes).replace(/=+$/, "");
}
