/** An ES module that `use JS` names, with the Perl file that names it. */
export interface JavaScriptImport {
  file: string;
  specifier: string;
}

/** The modules that a build took along. */
const namespaces = new Map<string, object>();

/** Set while building, when no JavaScript of the program's may run. It collects what the program imports. */
export const rehearsal: { imports?: JavaScriptImport[] } = {};

export function linkJavaScript(file: string, specifier: string, namespace: object): void {
  namespaces.set(`${file}\0${specifier}`, namespace);
}

export function linkedJavaScript({ file, specifier }: JavaScriptImport): object | undefined {
  return namespaces.get(`${file}\0${specifier}`);
}
