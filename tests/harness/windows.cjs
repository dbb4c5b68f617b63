// Preloaded, this shows pl2js a Windows: `process.platform`, `path.win32`, and a disk with drives. Node itself sees none of it.
// `C:`, `D:` and `\\server\share` are folders in `WINDOWS_DISK`, and `P:` is this package.

const { register } = require("node:module");
const [fs, path, url] = ["fs", "path", "url"].map(require);
const { isMainThread, workerData } = require("node:worker_threads");

const { win32 } = path;
const ROOT = path.join(__dirname, "../..");
const volumes = [
  ["C:\\", path.join(process.env.WINDOWS_DISK, "C/")],
  ["D:\\", path.join(process.env.WINDOWS_DISK, "D/")],
  ["\\\\server\\share\\", path.join(process.env.WINDOWS_DISK, "share/")],
  ["P:\\", `${ROOT}/`],
];

function toWindows(real) {
  const [volume, folder] = volumes.find(([, folder]) => `${real}/`.startsWith(folder));
  return volume + real.slice(folder.length).replaceAll("/", "\\");
}

const resolve = (...paths) => win32.resolve(toWindows(process.cwd()), ...paths);

function toReal(name) {
  if (typeof name === "number" || name instanceof URL || name === "") return name;
  const full = resolve(`${name}`);
  if (full.startsWith("\\\\.\\nul")) return "/dev/null";
  const [volume, folder] = volumes.find(([volume]) => full.toLowerCase().startsWith(volume.toLowerCase())) ?? [];
  const rest = full.slice(volume?.length).replaceAll("\\", "/");
  return volume && !/[:*?"<>|]/.test(rest) ? folder + rest : path.join(process.env.WINDOWS_DISK, "nowhere/at/all");
}

const windowsFs = { ...fs };
for (const name of Object.keys(fs).filter((name) => name.endsWith("Sync"))) {
  const paths = /^(?:link|copyFile)Sync$/.test(name) ? 2 : 1;
  windowsFs[name] = (...args) => fs[name](...args.map((arg, index) => (index < paths ? toReal(arg) : arg)));
}
windowsFs.realpathSync.native = (name, encoding) =>
  Buffer.from(toWindows(fs.realpathSync.native(toReal(name)))).toString(encoding);
const openFiles = new Map();
windowsFs.openSync = (name, ...rest) => {
  const descriptor = fs.openSync(toReal(name), ...rest);
  openFiles.set(descriptor, toReal(name));
  return descriptor;
};
windowsFs.closeSync = (descriptor) => {
  openFiles.delete(descriptor);
  fs.closeSync(descriptor);
};
windowsFs.renameSync = (from, to) => {
  if ([...openFiles.values()].includes(toReal(to))) throw Object.assign(new Error(`${to} is open`), { code: "EPERM" });
  fs.renameSync(toReal(from), toReal(to));
};
windowsFs.readlinkSync = (name) => toWindows(fs.realpathSync(toReal(name)));

const modules = {
  "node:fs": windowsFs,
  "node:path": { ...win32, resolve, relative: (from, to) => win32.relative(resolve(from), resolve(to)) },
  // These are URLs that Node can load.
  "node:url": {
    fileURLToPath: (location) => toWindows(url.fileURLToPath(location)),
    pathToFileURL: (name) => url.pathToFileURL(toReal(name)),
  },
};

const { getBuiltinModule, chdir } = process;
process.getBuiltinModule = (name) => modules[name] ?? getBuiltinModule(name);
process.chdir = (folder) => chdir(toReal(folder));
Object.defineProperty(process, "platform", { value: "win32" });

const asUrl = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const facades = Object.entries(modules).map(([name, members]) => [
  name,
  asUrl(`export const { ${Object.keys(members)} } = process.getBuiltinModule("${name}");`),
]);
// The hooks that later versions of Node prefer would reach into `require` too.
process.noDeprecation = true;
if (isMainThread || workerData?.pl2js)
  register(
    asUrl(`const facades = new Map(${JSON.stringify(facades)});
      export const resolve = (name, context, next) =>
        next(context.parentURL?.startsWith(${JSON.stringify(url.pathToFileURL(`${ROOT}/dist/`))}) ? (facades.get(name) ?? name) : name, context);`),
  );
