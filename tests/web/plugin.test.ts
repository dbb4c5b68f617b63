import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser, serve } from "../harness/browser.ts";
import { node, ROOT, scratchFolder } from "../harness/processes.ts";
import { installCopy, makeProject, writeFiles } from "../harness/projects.ts";

const PATIENCE = { timeout: 90_000 };

const FILES = {
  "Tally.pm": `package Tally;
    my $count = 0;
    sub bump { ++$count }
    sub words { split ' ', $_[0] }
    sub refuse { die "no" }
    sub new { bless { sum => 0 }, shift }
    sub add { $_[0]{sum} += $_[1]; $_[0] }
    sub sum { $_[0]{sum} }
    sub sum_of { $_[0]{of}[0]->sum }
    sub DESTROY { $count = 100 }
    1;`,
  "shout.pl": "print uc <STDIN>",
  "remote.js": `
    import Tally, { bump, refuse, sum_of, words } from "./Tally.pm?worker";
    export async function remotely() {
      const tally = await (await Tally.new()).add(7);
      const seen = [await bump(), await words.list("a b"), await sum_of({ of: [tally] })];
      seen.push(await refuse().catch(({ name, line }) => name + line), await bump(() => {}).catch(({ name }) => name));
      tally[Symbol.dispose]();
      return [...seen, await bump()].join(" ");
    }`,
};
const REMOTELY = "1 a,b 7 PerlError5 TypeError 101";

const scratch = scratchFolder();
const root = makeProject(join(scratch, "app"), undefined, {
  ...FILES,
  "vite.config.js": 'import pl2js from "pl2js/vite"; export default { plugins: [pl2js({ types: true })] };',
  "node_modules/greeter/package.json": '{ "name": "greeter", "type": "module", "main": "index.js" }',
  "node_modules/greeter/index.js": 'export { greet } from "./Greeter.pm"; export { default as old } from "./old.cjs";',
  "node_modules/greeter/old.cjs": 'module.exports = require("./Greeter.pm").greet;',
  "node_modules/greeter/Greeter.pm": 'package Greeter; sub greet { "hello" . Tally::bump() } 1;',
  "index.html": '<output></output><script type="module" src="main.js"></script>',
  "own-worker.js": 'import { words } from "./Tally.pm"; postMessage(words.list("x y").join("+"));',
  "main.js": `
    import { greet, old } from "greeter";
    import { remotely } from "./remote.js";
    import { bump } from "./Tally.pm";
    new Worker(new URL("./own-worker.js", import.meta.url), { type: "module" }).onmessage = async ({ data }) =>
      (document.querySelector("output").textContent = [bump(), greet(), old(), data, await remotely()].join(" "));`,
  "lacking.html": '<output></output><script type="module" src="lacking.js"></script>',
  "lacking.js": 'import { f } from "./Lacking.pm"; document.querySelector("output").textContent = f();',
  "Lacking.pm": "package Lacking; use Not::Yet; sub f { Not::Yet::g() } 1;",
});
installCopy(root);

describe("Vite", async () => {
  const [browser, origin] = await Promise.all([launchBrowser(), serve(root)]);
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const textOf = (selector) =>
    expect.poll(() => page.textContent(selector, { timeout: 2000 }).catch(() => ""), PATIENCE);
  const SHOWN = `1 hello2 hello3 x+y ${REMOTELY}`;

  test("builds Perl in workers and in packages", async () => {
    await build({ root, base: "./", logLevel: "silent", build: { minify: false } });
    await page.goto(`${origin}/dist/index.html`);
    await textOf("output").toBe(SHOWN);
  });

  test("writes declarations for ?worker", async () => {
    const compilerOptions = { strict: true, noEmit: true, module: "preserve", allowArbitraryExtensions: true };
    writeFiles(root, {
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, skipLibCheck: true, types: ["vite/client"] },
        files: ["typed.ts"],
      }),
      "typed.ts": `import Tally, { words } from "./Tally.pm?worker";
        const list: Promise<unknown[]> = words.list("a");
        const early: unknown[] = words.list("a");
        (await Tally.new()).summ();`,
    });
    const { stdout } = await node([join(ROOT, "node_modules/typescript/bin/tsc")], { cwd: root });
    expect(stdout.match(/^\S+?\(\d+/gm), stdout).toEqual(["typed.ts(3", "typed.ts(4"]);
  });

  test("serves the same, and clears the overlay once a missing module is made", async () => {
    const server = await createServer({ root, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    await page.goto(server.resolvedUrls.local[0]);
    await textOf("output").toBe(SHOWN);
    expect(await (await server.ssrLoadModule("/remote.js")).remotely()).toBe(REMOTELY);

    await page.goto(`${server.resolvedUrls.local[0]}lacking.html`);
    await textOf("vite-error-overlay .message").toContain("Can't locate Not/Yet.pm");
    writeFiles(root, { "Not/Yet.pm": 'package Not::Yet; sub g { "here" } 1;' });
    await textOf("output").toBe("here");
    expect(await page.locator("vite-error-overlay").count()).toBe(0);
  });
});

test("Node's loader serves `require` and ?worker", async () => {
  writeFiles(root, {
    "node.cjs": `
      const { bump } = require("./Tally.pm");
      Promise.all([import("./Tally.pm"), import("./remote.js")]).then(async ([imported, { remotely }]) => {
        const { stdout } = await (await import("./shout.pl?worker")).default({ stdin: "a" });
        console.log(bump(), imported.bump(), stdout, await remotely());
      });`,
  });
  const { stdout, stderr, status } = await node(["--import", "pl2js/register", "node.cjs"], { cwd: root });
  expect({ stdout, stderr, status }).toEqual({ stdout: `1 2 A ${REMOTELY}\n`, stderr: "", status: 0 });
});

test("webpack's file cache serves until pl2js is upgraded", async () => {
  writeFiles(root, {
    "packed.js": 'import { bump } from "./Tally.pm"; console.log(bump());',
    "pack.js": `
      import webpack from "webpack";
      import pl2js from "pl2js/webpack";
      const output = { path: process.cwd() + "/out" };
      // Bundling the runtime takes long, and shows nothing here.
      const externals = ({ request }, done) => done(null, request.includes("/dist/runtime/") ? "var {}" : undefined);
      webpack({ entry: "./packed.js", mode: "none", cache: { type: "filesystem" }, plugins: [pl2js()], output, externals }).run(
        (error, stats) => stats.compilation.compiler.close(() => {
          const { modules, builtModules } = stats.compilation;
          console.log([...modules].some((module) => /Tally.pm$/.test(module.resource) && builtModules.has(module)), stats.hasErrors());
        }));`,
  });
  const pack = async () => (await node(["pack.js"], { cwd: root })).stdout;
  expect(await pack()).toBe("true false\n");
  expect(await pack()).toBe("false false\n");
  const manifest = join(root, "node_modules/pl2js/package.json");
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, "utf8")), version: "99.0.0" }));
  appendFileSync(join(root, "node_modules/pl2js/dist/engine.js"), "\n");
  expect(await pack()).toBe("true false\n");
});
