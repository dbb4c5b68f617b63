export * from "./builders.ts";
export type * from "./expressions.ts";
export type * from "./statements.ts";
export type * from "./variables.ts";
