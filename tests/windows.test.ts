// On a simulated Windows: see `harness/windows.cjs`. esbuild cannot be shown it, so nothing here makes a bundle.

import { cpSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, node, ROOT, scratchFolder } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const disk = project({}, realpathSync(scratchFolder()));
cpSync(join(ROOT, "fixtures/windows"), disk, { recursive: true });
// A junction.
symlinkSync(join(disk, "D/linked"), join(disk, "C/my app/linked"));
const cwd = join(disk, "C/my app");
const PERL5LIB = "D:\\perl;\\\\server\\share\\perl;linked";
const FOUND = "near far shared linked installed\n";

function onWindows(args, env = {}) {
  const preload = ["--require", join(ROOT, "tests/harness/windows.cjs")];
  return node([...preload, ...args], { cwd, env: { WINDOWS_DISK: disk, PERL5LIB, ...env } });
}

const succeeded = (stdout) => ({ stdout, stderr: "", status: 0 });
const textIn = (file) => readFileSync(join(disk, file), "utf8");

test("a script finds modules on drives and shares, and its code is kept in the user's local data", async () => {
  const env = { PL2JS_CACHE: undefined, XDG_CACHE_HOME: undefined, LOCALAPPDATA: "C:\\Users\\me\\Local" };
  expect(await onWindows([CLI, "c:\\my app\\bin\\main.pl"], env)).toEqual(succeeded(`${FOUND}steps\n`));
  expect(readdirSync(join(disk, "C/Users/me/Local/pl2js"))).toContainEqual(expect.stringMatching(/^unit-/));
});

test("files and the modules for them take Windows paths", async () => {
  const env = { PATH: undefined, Path: "D:\\perl;C:\\my app\\bin", TMPDIR: undefined, TEMP: "D:\\perl" };
  const lines = [
    "MSWin32 ; P:\\dist\\cli.cjs",
    "C:/my app C:/my app/bin D:/linked/new",
    "C:\\my app\\lib\\Near.pm ..\\lib",
    "D:\\perl\\Far.pm bin\\files.pl bin\\main.pl",
    "Can't locate D:\\missing.pl",
    "D:\\perl D:/perl EDITED gone",
    "no file named nul",
  ];
  expect(await onWindows([CLI, "-S", "files.pl"], env)).toEqual(succeeded(`${lines.join("\n")}\n`));
});

test("a build finds them in its sandbox, and what it writes names no drive and runs elsewhere", async () => {
  expect(await onWindows([CLI, "build", "C:\\my app\\bin\\main.pl", "-o", "D:\\out"])).toMatchObject({ status: 0 });
  const modules = readdirSync(join(disk, "D/out"), { recursive: true }).filter((name) => name.endsWith(".mjs"));
  expect(modules).toEqual(expect.arrayContaining(["Far.mjs", "Near.mjs", "main.mjs", "File/Spec/Win32.mjs"]));
  for (const name of modules) expect(textIn(`D/out/${name}`)).not.toMatch(/path: "[^"]*[:\\]|my app/);
  expect(JSON.parse(textIn("D/out/Far.mjs.map")).sources).toEqual(["../perl/Far.pm"]);
  expect(JSON.parse(textIn("D/out/Near.mjs.map")).sources).toEqual(["file:///C:/my%20app/lib/Near.pm"]);
  expect(JSON.parse(textIn("D/out/Shared.mjs.map")).sources).toEqual(["file://server/share/perl/Shared.pm"]);
  const main = join(disk, "D/out/main.mjs");
  expect(await onWindows([main], { PERL5LIB: "" })).toEqual(succeeded(`${FOUND}steps\n`));
  expect(await node([main])).toEqual(succeeded(`${FOUND}steps\n`));
});

test("the sandbox keeps what is written to any drive, and check names files with slashes", async () => {
  const { stdout, status } = await onWindows([CLI, "check", "--json", ".\\sandbox"]);
  expect(JSON.parse(stdout).findings).toMatchObject([
    { file: "sandbox/writes.pl", message: expect.stringContaining("written in D:/made, and no Q:") },
  ]);
  expect(status).toBe(1);
  expect(readdirSync(join(disk, "D"))).not.toContain("made");
});

test("built modules import JavaScript by specifiers", async () => {
  await onWindows([CLI, "build", "lib\\Greeter.pm", "-o", "out\\here"]);
  expect(textIn("C/my app/out/here/Greeter.mjs")).toContain('from "../../lib/greeting.mjs"');
  await onWindows([CLI, "build", "lib\\Greeter.pm", "-o", "D:\\there"]);
  expect(textIn("D/there/Greeter.mjs")).toMatch(/from "file:\/\/\/.*\/my%20app\/lib\/greeting\.mjs"/);
});

test("the loader imports a module", async () => {
  const source = 'import { greet } from "./lib/Greeter.pm"; console.log(greet());';
  const words = ["--import", "pl2js/register", "--input-type=module", "-e", source];
  expect(await onWindows(words)).toEqual(succeeded("hello far\n"));
});

test("the plugin gives a bundler paths that it can resolve and watch", async () => {
  const source = String.raw`
    import perl from "pl2js/rollup";
    const [{ load }, watched] = [perl(), []];
    const loaded = (id) => (load.handler ?? load).call({ addWatchFile: (file) => watched.push(file) }, id);
    const { code } = await loaded("C:\\my app\\lib\\Greeter.pm");
    const imports = Array.from(code.matchAll(/ from "(.*)"/g), ([, specifier]) => specifier);
    const { map } = await loaded(imports.find((specifier) => specifier.includes("Far")));
    console.log(JSON.stringify({ imports, watched, sources: map.sources }));`;
  const { imports, watched, sources } = JSON.parse((await onWindows(["--input-type=module", "-e", source])).stdout);
  expect(imports.map((specifier) => specifier.replace(/=\w+$/, ""))).toEqual(
    expect.arrayContaining(["P:/dist/runtime/index.js", "D:/perl/Far.pm?perl-unit", "C:/my app/lib/greeting.mjs"]),
  );
  expect(watched).toEqual(expect.arrayContaining(["C:\\my app\\lib\\Greeter.pm", "D:\\perl\\Far.pm"]));
  expect(sources).toEqual(["D:\\perl\\Far.pm"]);
});
