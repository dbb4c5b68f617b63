export interface SearchOptions {
  /** Folders to search for modules first, as with `-I`. */
  lib?: string[];
  /** Modules that the program loads by a computed name. `*` is a wildcard. */
  include?: string[];
  /** Modules and data files to leave out. `*` is a wildcard. */
  exclude?: string[];
  /** Scripts to run when building. The modules, evals and data files that they use are taken along. */
  train?: string | string[];
  /** False leaves the compiler out. An eval that the build did not foresee then ends the program. */
  compiler?: boolean;
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  /** False turns the optimiser off. */
  optimize?: boolean;
  /** The seconds after which a BEGIN block or a `use` is taken never to end. */
  beginTimeout?: number;
}

export interface TargetOptions extends SearchOptions {
  /** For a browser, a string eval can load only the modules that the build finds. */
  target?: "node" | "browser";
}
