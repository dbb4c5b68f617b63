declare module "virtual:pl2js-runtime" {
  /** By path, with the path that each import leads to. The path "" stands for a compiled program. */
  const runtime: { files: Record<string, { text: string; imports: Record<string, string> }> };
  export default runtime;
}
