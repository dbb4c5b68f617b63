import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as buildSite } from "vite";
import { describe, expect, test } from "vitest";
import { launchBrowser, serve } from "../harness/browser.ts";
import { build } from "../harness/cases.ts";
import { node, ROOT, scratchFolder } from "../harness/processes.ts";
import { writeFiles } from "../harness/projects.ts";

const PATIENCE = { timeout: 60_000 };
const [DESKTOP, PHONE] = [
  { width: 1280, height: 800 },
  { width: 375, height: 700 },
];

const root = join(ROOT, "examples/playground");
const scratch = scratchFolder();
const [browser, origin] = await Promise.all([
  launchBrowser(),
  serve(scratch),
  buildSite({ root, logLevel: "silent", build: { outDir: join(scratch, "site"), minify: false } }),
]);
const url = `${origin}/site/index.html`;

// The tests share a page. At a phone's width the JavaScript pane is hidden, so nothing is bundled.
const context = await browser.newContext({ viewport: PHONE });
context.setDefaultTimeout(PATIENCE.timeout);
const page = await context.newPage();
await page.goto(url);

const textOf = (selector, within = page) =>
  expect.poll(() => within.textContent(selector, { timeout: 2000 }).catch(() => ""), PATIENCE);
const sourceShown = (within) => textOf("#perl .cm-content", within);
const show = (pane) => page.click(`nav button[value=${pane}]`);

async function type(source, within = page) {
  await within.click("#perl .cm-content");
  await within.keyboard.press("ControlOrMeta+a");
  await within.keyboard.insertText(source);
}

async function run(source) {
  await type(source);
  await page.keyboard.press("Control+Enter");
}

test("has no type errors", async () => {
  const { stdout } = await node([join(ROOT, "node_modules/typescript/bin/tsc"), "-p", root]);
  expect(stdout).toBe("");
});

test("runs the samples", async () => {
  await textOf("#output").toContain("camel    ###");
  for (const [label, output] of [
    ["Standard modules", '"mean" : 20'],
    ["Calling JavaScript", "half a second later: 42"],
  ]) {
    await page.selectOption("#samples", { label });
    await textOf("#output").toContain(output);
    await textOf("#status").toContain("Finished");
  }
});

describe("output", () => {
  test("of an endless loop without newlines appears, wraps and can be stopped", async () => {
    await run('print "<b>x" while 1');
    await textOf("#output").toContain("<b>x".repeat(1000));
    await page.click("text=/^Stop$/");
    await textOf("#status").toBe("Stopped");
    const overflows = ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth;
    for (const selector of ["#output", "html"]) expect(await page.$eval(selector, overflows)).toBe(false);
  });

  test.for([
    ["sleeps", "sleep 1000", 2000],
    ["loops", "1 while 1", 2000],
    ["recurses", "sub f { $_[0] && f($_[0] - 1) + f($_[0] - 1) } f(99)", 3],
  ])("appears before the program %s", async ([pause, code, lines]) => {
    await run(`binmode STDOUT, ':utf8'; print "$_\\n" for 1 .. ${lines}; print "\\x{d55c} ${pause}"; ${code}`);
    await textOf("#output").toMatch(new RegExp(`\n${lines}\n한 ${pause}$`));
    await page.click("text=/^Stop$/");
  });

  test("keeps its end, and the line that died is marked", async () => {
    await run('print "line $_\\n" for 1 .. 20_000;\nprint "last";\ndie "at last\\n";\nprint "never";');
    await textOf("#status").toBe("Exit status 255");
    const output = await page.textContent("#output");
    expect(output).toMatch(/^line 1\d{4}\n.*line 20000\nlastat last\n$/s);
    expect(await page.isVisible("#cut")).toBe(true);
    await textOf(".cm-line:has(.cm-lintRange-error)").toBe('die "at last\\n";');
    await textOf("#problem").toBe("at last");
  });

  test("of an endless loop of print and warn leaves the page working, and takes no more room", async () => {
    await run('for (my $n = 1; ; $n++) { print "o" x 2000, "\\n"; warn "round $n\\n" }');
    const round = async () => Number(/(\d+)\s*o*\s*$/.exec(await page.textContent("#output"))?.[1]);
    await expect.poll(round, PATIENCE).toBeGreaterThan(15_000);
    expect((await page.textContent("#output")).length).toBeLessThanOrEqual(50_000);
    // That was 30 MB of output.
    const session = await context.newCDPSession(page);
    await session.send("HeapProfiler.collectGarbage");
    expect((await session.send("Runtime.getHeapUsage")).usedSize).toBeLessThan(20e6);
    await page.click("text=/^Stop$/");
    await textOf("#status").toBe("Stopped");
  });

  test("of timers appears, and the program ends with the last of them", async () => {
    await run(`use JS; END { print "end" } my ($n, $timer);
      $timer = JS::global('setInterval')->(sub {
        print ++$n;
        return if $n < 3;
        JS::global('clearInterval')->($timer);
        JS::global('setTimeout')->(sub { print " later " }, 30) }, 30);`);
    await textOf("#status").toContain("Finished");
    await textOf("#output").toBe("123 later end");
    await run(`use JS; JS::global('setTimeout')->(sub {\ndie "late" }, 1);`);
    await textOf("#status").toBe("Exit status 255");
    await textOf("#output").toMatch(/^late at script.pl line 2\.\n$/);
    await textOf(".cm-line:has(.cm-lintRange-error)").toBe('die "late" }, 1);');
  });

  test("tells of an alarm that nothing catches", async () => {
    await run(`use Time::HiRes 'alarm'; END { print "end" } print "set\\n"; alarm 0.05; eval { sleep 9 }; print "on"`);
    await textOf("#status").toBe("Exit status 142");
    await textOf("#output").toBe("set\nThe program was ended by SIGALRM at script.pl line 1.\n");
  });
});

test("a missing module links to the list of those there are", async () => {
  await run("use Nowhere::Near;");
  await page.waitForSelector("#advice a");
  await page.click("#output a");
  await textOf("dialog[open]").toMatch(/List::Util.*JSON::PP/);
  expect(await page.textContent("dialog")).not.toContain("DBI");
  await page.click("text=Close");
});

test("mending an endless BEGIN compiles again, without a wait for it to be given up", async () => {
  await type("BEGIN { 1 while 1 }");
  await textOf("#compiled").toBe("Compiling…");
  // With the page's clock stopped, only the pause in typing passes.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 5000);
  await type("use strict; print $typo;");
  await page.clock.runFor(300);
  await textOf("#problem").toContain('Global symbol "$typo"');
  await page.clock.resume();
  await textOf(".cm-line:has(.cm-lintRange-error)").toContain("$typo");
});

describe("what is typed", () => {
  const source = 'use Twice; print Twice::of(join "|", @ARGV), <STDIN>, -s "two.bin"; # 한글';
  const output = "a b|ca b|c typed 2";

  test("can be arguments, standard input and files, and survives a reload", async () => {
    await type(source);
    await show("input");
    await page.fill("#args", "'a b' c");
    await page.fill("#stdin", " typed ");
    await page.click("#new-file");
    await page.getByLabel("File name").fill("lib/Twice.pm");
    await page.getByLabel("File contents").fill("package Twice; sub of { $_[0] x 2 } 1;");
    await page.setInputFiles("#picker", { name: "two.bin", mimeType: "image/png", buffer: Buffer.from([255, 13]) });
    await textOf("#files").toContain("byte for byte");
    await page.reload();
    await sourceShown().toBe(source);
    await page.click("#run");
    await textOf("#output").toBe(output);
  });

  test("survives picking a sample, Back, and opening a link", async () => {
    await page.selectOption("#samples", { label: "Standard modules" });
    await sourceShown().toContain("# Standard modules");
    await page.goBack();
    await sourceShown().toBe(source);
    // `print 42`, as the first release wrote it.
    await page.goto(`${url}#code=KyjKzCtRMDECAA`);
    await sourceShown().toBe("print 42");
    await type("print 43");
    await page.goBack();
    await sourceShown().toBe(source);
    await page.selectOption("#samples", await page.getAttribute("option:has-text('print 43')", "value"));
    await sourceShown().toBe("print 43");
    await page.goBack();
    await sourceShown().toBe(source);
  });

  test("is shared by a link that does not run it, and two tabs do not overwrite each other", async () => {
    await page.click("#share");
    await page.waitForURL(/#code=.*&input=/);
    const other = await context.newPage();
    await other.goto(page.url());
    await sourceShown(other).toBe(source);
    expect(await other.textContent("#status")).toBe("");
    await other.click("#run");
    await textOf("#output", other).toBe(output);
    await other.selectOption("#samples", await other.getAttribute("option:has-text('Untitled')", "value"));
    await type("print 'there'", other);
    await other.close();
    await type("print 'here'");
    await textOf("#samples").toMatch(/print 'here'.*print 'there'/);
  });
});

test("the JavaScript pane opens on the program's own code, and shows the size that a build has", async () => {
  const source = 'sub following {\n  $_[0] + 1;\n}\nprint "total ", following($ARGV[0]);';
  await type(source);
  await textOf("#compiled").toContain("Compiled");
  await textOf("#javascript .cm-content").toMatch(/^\d+ lines of imports and set-up.*function following/);
  await page.setViewportSize(DESKTOP);

  writeFiles(scratch, { "script.pl": source });
  const output = join(scratch, "app.js");
  await build(join(scratch, "script.pl"), { bundle: true, minify: true, target: "browser", output });
  await textOf("#size").toMatch(/^Bundle: [\d.]+ KB gzipped$/);
  const shown = 1000 * Number(/[\d.]+/.exec(await page.textContent("#size")));
  expect(shown / gzipSync(readFileSync(output)).length).toBeCloseTo(1, 1.5);

  expect(await page.textContent("#javascript .cm-content")).not.toContain("pl2js/runtime");
  // On gaining focus the editor undoes a scroll to the top that it has not yet heard of.
  await page.focus("#javascript .cm-content");
  await page.click("#javascript .cm-foldPlaceholder");
  await textOf("#javascript .cm-content").toContain("pl2js/runtime");
});
