import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer } from "vite";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchBrowser, serve } from "./harness/browser.ts";
import { node, ROOT, scratchFolder } from "./harness/processes.ts";
import { installCopy, makeProject } from "./harness/projects.ts";

const PATIENCE = { timeout: 90_000 };
const scratch = scratchFolder();
const [browser, origin] = await Promise.all([launchBrowser(), serve(scratch)]);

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

describe("the playground", () => {
  const root = join(ROOT, "examples/playground");
  const url = `${origin}/playground/index.html`;
  beforeAll(
    () => build({ root, logLevel: "silent", build: { outDir: join(scratch, "playground"), minify: false } }),
    120_000,
  );

  async function type(page, source) {
    await page.click("#perl .cm-content");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(source);
  }

  test("has no type errors", async () => expect(await typeErrorsIn(root)).toBe(""));

  test("shows a sample's JavaScript, and runs the samples", async () => {
    const page = await open(url);
    await textOf(page, "#output").toContain("camel    ###");
    await textOf(page, "#javascript .cm-content").toContain("runScript");
    for (const [label, output] of [
      ["Standard modules", '"mean" : 20'],
      ["Calling JavaScript", "half a second later: 42"],
    ]) {
      await page.selectOption("#samples", { label });
      await textOf(page, "#output").toContain(output);
      await textOf(page, "#status").toContain("Finished");
    }
  });

  test("streams the output of an endless loop, stops it, and runs again", async () => {
    const page = await open(url);
    await textOf(page, "#status").toContain("Finished");
    await type(page, 'print "<b>again</b>\\n" while 1');
    await page.click("text=/^Run$/");
    await textOf(page, "#output").toContain("<b>again</b>\n<b>again</b>");
    await page.click("text=/^Stop$/");
    await textOf(page, "#status").toBe("Stopped");
    await type(page, "print 6 * 7");
    await page.keyboard.press("Control+Enter");
    await textOf(page, "#output").toBe("42");
  });

  test("marks an error, and shares a program by a link that does not run it", async () => {
    const page = await open(url);
    await type(page, "use strict; # 한글\nprint $typo;");
    await textOf(page, ".cm-lintRange-error >> nth=-1").toMatch(/;$/);
    await textOf(page, "#problem").toContain('Global symbol "$typo"');
    await page.click("#share");
    await page.waitForURL(/#code=/);
    const shared = await open(page.url());
    await textOf(shared, "#perl .cm-content").toBe("use strict; # 한글print $typo;");
    expect(await shared.textContent("#status")).toBe("");
  });
});
