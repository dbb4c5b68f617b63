// The `browser` field of package.json puts browser/index.ts in the place of this file.
export * from "./node/index.ts";
