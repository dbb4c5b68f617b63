import { files } from "../../../runtime/host/platform.ts";
import { readWholeFile } from "../../../runtime/host/whole-file.ts";
import * as runtime from "../../../runtime/index.ts";

interface Manifest {
  dependencies?: object;
  devDependencies?: object;
  optionalDependencies?: object;
}

/** As it is before a build watches it, which would take the manifest along as data of the program. */
const disk = /* @__PURE__ */ Object.assign({}, files);

/** The folder of the program and those above it, nearest first. For `-e` they start at the current folder. */
function enclosingFolders(): string[] {
  const program = files.realPath(runtime.toCharacters(runtime.glob("main::0").scalar.get() ?? ""));
  const steps = (program ?? `${files.currentDirectory()}/-e`).split("/").slice(0, -1);
  return steps.map((_step, index) => steps.slice(0, steps.length - index).join("/"));
}

function dependenciesIn(path: string): string[] {
  try {
    const manifest: Manifest = JSON.parse(readWholeFile(disk, path) ?? "");
    return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies, ...manifest.optionalDependencies });
  } catch {
    runtime.fail(`Can't look for stand-ins among the dependencies in ${path}: it is not valid JSON`);
  }
}

let found: string[] | undefined;

/** The `pl2js` folders of the packages that the program's nearest `package.json` depends on. */
export function standInFolders(): string[] {
  if (found) return found;
  const exists = (path: string): boolean => files.status(path, true) !== undefined;
  const enclosing = enclosingFolders();
  const manifest = enclosing.map((folder) => `${folder}/package.json`).find(exists);
  const stores = enclosing.map((folder) => `${folder}/node_modules`).filter(exists);
  const names = manifest && stores.length > 0 ? dependenciesIn(manifest) : [];
  found = names.flatMap((name) => stores.map((store) => `${store}/${name}/pl2js`).find(exists) ?? []);
  return found;
}
