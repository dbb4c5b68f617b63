import { machine } from "./platform.ts";

export * from "./platform.ts";
export { enterSandbox } from "./sandbox.ts";

/** The arguments after the program's name, as bytes. */
export function programArguments(): string[] {
  return machine.arguments();
}
