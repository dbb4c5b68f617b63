/** The build script makes this module from the contents of `runtime/modules`. */
declare module "pl2js:standard-modules" {
  const modules: Record<
    string,
    (name: string) => import("../../../runtime/program/standard-modules.ts").StandardModule
  >;
  export default modules;
}
