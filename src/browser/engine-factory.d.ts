declare module "pl2js:browser-engine" {
  /** `require` supplies the package of Unicode names. */
  export default function createEngine(require: () => unknown): typeof import("./engine.ts");
}
