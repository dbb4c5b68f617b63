// Types for the packages that bring none.

declare module "unicode-name" {
  export function unicodeBaseName(code: number): string | undefined;
  export function unicodeCorrectName(code: number): string | undefined;
  export function unicodeAliases(code: number): Record<string, string[] | undefined> | undefined;
}

declare module "unix-crypt-td-js" {
  export default function unixCrypt(password: string, salt: string): string;
}

declare module "unicode-block" {
  export function listUnicodeBlocks(): Set<string>;
  export function unicodeBlockInfo(name: string): { first: number; last: number } | undefined;
}

declare module "iconv-lite/encodings/tables/*" {
  const chunks: import("./native/encode/package-tables.ts").Chunks;
  export default chunks;
}

declare module "iconv-lite/encodings/sbcs-data-generated" {
  const pages: import("./native/encode/package-tables.ts").Pages;
  export default pages;
}
