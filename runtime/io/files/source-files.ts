import { files } from "../../host/platform.ts";
import { readWholeFile } from "../../host/whole-file.ts";

/** The bytes of a file, for `require` and `do`. */
export function readSourceFile(path: string): string | undefined {
  return readWholeFile(files, path);
}
