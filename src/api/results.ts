export interface SourceMap {
  version: number;
  file: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** One Perl file as an ES module. */
export interface CompiledModule {
  /** Where the other modules expect it, relative to the entry module. */
  fileName: string;
  code: string;
  map: SourceMap;
}

export interface CompileResult extends CompiledModule {
  /** A module for each Perl file that it loads. */
  dependencies: CompiledModule[];
  warnings: string[];
  /** The TypeScript declarations of a .pm. */
  declarations?: string;
}

export interface Part {
  /** A namespace of Perl modules, a file, or a part of pl2js. */
  name: string;
  /** Its share of the file, estimated from its size before the last steps of minifying. */
  bytes: number;
}
