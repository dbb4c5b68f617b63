export type * from "./bindings.ts";
export type * from "./expressions.ts";
export type * from "./statements.ts";
