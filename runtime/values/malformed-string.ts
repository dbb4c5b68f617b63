import { Utf8String } from "./text.ts";

/** Bytes that were given the UTF8 flag though they are not UTF-8. Each reads as a character until the flag is taken off. */
export class MalformedString extends Utf8String {}
