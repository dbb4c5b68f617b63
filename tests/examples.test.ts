import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser, serve } from "./harness/browser.ts";
import { node, ROOT, scratchFolder } from "./harness/processes.ts";
import { installCopy, makeProject } from "./harness/projects.ts";

const PATIENCE = { timeout: 90_000 };
const scratch = scratchFolder();
const browser = await launchBrowser();

function typeErrorsIn(project) {
  return node([join(ROOT, "node_modules/typescript/bin/tsc"), "-p", project]).then(({ stdout }) => stdout);
}

async function open(url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(url);
  return page;
}

function textOf(page, selector) {
  // The dev server may reload the page at any moment.
  return expect.poll(() => page.textContent(selector, { timeout: 2000 }).catch(() => ""), PATIENCE);
}

test("the Vite app follows edits to its Perl modules, and shows their errors", { timeout: 240_000 }, async () => {
  const root = makeProject(join(scratch, "app"), "examples/vite-app");
  installCopy(root);
  const server = await createServer({ root, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await open(server.resolvedUrls.local[0]);
  await textOf(page, "output").toBe("/posts/camel-café");
  expect(await typeErrorsIn(root)).toBe("");

  const edit = (name, from, to) => {
    const file = join(root, "lib/Text", name);
    writeFileSync(file, readFileSync(file, "utf8").replace(from, to));
  };
  edit("Slug.pm", "'-'", "'_'");
  await textOf(page, "output").toBe("/posts/camel_café");
  edit("Stopwords.pm", "qw(a an and", ") qw(a an");
  await textOf(page, "vite-error-overlay .frame").toContain("> 6 |");
  edit("Stopwords.pm", ") qw(", "qw(");
  await textOf(page, "output").toBe("/posts/camel_and_café");
});

test("the ExifTool page gives perl's tags, where the page may not eval", async () => {
  const root = makeProject(join(scratch, "exiftool"), "examples/exiftool");
  await build({ root, logLevel: "silent", build: { minify: false } });
  const page = await browser.newPage();
  await page.route("**", async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      headers: { ...response.headers(), "content-security-policy": "script-src 'self'" },
    });
  });
  await page.goto(`${await serve(join(root, "dist"))}/index.html`);
  await page.screenshot({ path: join(root, "page.jpg") });
  await page.setInputFiles("input", join(root, "page.jpg"));
  await textOf(page, "output").toMatch(/^\d+ tags$/);
  const shown = await page.$$eval("tr", (rows) =>
    rows.map(({ cells }) => [cells[0].textContent, cells[1].textContent]),
  );
  const script = "local $/; print JSON::PP->new->encode(Metadata::tags(<>))";
  const json = execFileSync("perl", ["-I.", "-MMetadata", "-MJSON::PP", "-e", script, "page.jpg"], { cwd: root });
  expect(shown).toEqual(
    Object.entries(JSON.parse(json))
      .map(([name, value]) => [name, `${value}`])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  expect(shown).toContainEqual(["ImageWidth", "1280"]);
});
