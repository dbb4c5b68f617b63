/** What `require` is given for a module: `Foo/Bar.pm` for `Foo::Bar`. */
export function moduleFile(module: string): string {
  return `${module.replaceAll("::", "/")}.pm`;
}
