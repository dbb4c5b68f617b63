export interface SearchOptions {
  /** Folders to search for modules first, as with `-I`. */
  lib?: string[];
  /** Modules that the program loads by a computed name. `*` is a wildcard. */
  include?: string[];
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
