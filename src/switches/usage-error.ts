/** A fault in the switches. The message lacks its final stop. */
export class UsageError extends Error {}
