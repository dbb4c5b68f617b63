export * from "./platform.ts";
export { enterSandbox } from "./sandbox.ts";
