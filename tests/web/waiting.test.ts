import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { launchBrowser, serve } from "../harness/browser.ts";
import { node, pl2js, scratchFolder } from "../harness/processes.ts";
import { makeProject, writeFiles } from "../harness/projects.ts";

const cwd = makeProject(scratchFolder(), "fixtures/web/waiting", { "index.html": "" });
const [browser, origin] = await Promise.all([launchBrowser(), serve(cwd)]);

function perl(source) {
  return pl2js(["-e", `use v5.36; use Future::AsyncAwait; ${source}`], { cwd });
}

describe("calls that take turns", () => {
  // What perl prints for the program once `async`, `await` and their module are taken out.
  const alone = { status: 0, stdout: readFileSync(join(cwd, "in-flight.out"), "utf8") };
  const expected = { ...alone, stderr: expect.stringMatching(/^(?:AB)+\n$/) };

  test.for([[[]], [["--no-optimize"]]])("keep their locals, errors, captures and objects, with %o", async ([flags]) => {
    expect(await pl2js([...flags, "in-flight.pl"], { cwd })).toMatchObject(expected);
  });

  test("do so in a bundle", async () => {
    await pl2js(["build", "in-flight.pl", "--bundle", "--minify", "-o", "in-flight.mjs"], { cwd });
    expect(await node(["in-flight.mjs"], { cwd })).toMatchObject(expected);
  });
});

test("a page waits for Perl, and Perl for the page", async () => {
  const options = ["--bundle", "--target", "browser", "--no-system-lib"];
  expect(await pl2js(["build", "Prices.pm", ...options, "-o", "prices.mjs"], { cwd })).toMatchObject({ stderr: "" });
  const page = await browser.newPage();
  await page.goto(`${origin}/index.html`);
  const seen = await page.evaluate(`(async () => {
    const { total, both, reason } = await import("./prices.mjs");
    const lookup = (name) => new Promise((resolve) => setTimeout(resolve, 1, { tea: 2, jam: 3 }[name]));
    return [
      await total(lookup, "tea", "jam"),
      await both(lookup),
      await total(lookup, "ham").catch((error) => [error.name, error.message, error.line]),
      await reason(Promise.reject(new Error("offline"))),
    ];
  })()`);
  expect(seen).toEqual([{ sum: 5 }, [2, 5], ["PerlError", "No price for ham", 9], "offline"]);
});

test("caller names each JavaScript line, after the wait", async () => {
  await pl2js(["build", "Prices.pm", "--bundle", "-o", "for-node.mjs"], { cwd });
  const lines = ['import { called_from } from "./for-node.mjs";', "const calls = [called_from(),", "called_from()];"];
  writeFiles(cwd, { "lines.mjs": [...lines, "console.log(String(await Promise.all(calls)));"].join("\n") });
  expect(await node(["lines.mjs"], { cwd })).toMatchObject({ stdout: "2,3\n", stderr: "" });
});

test("an async sub is declared to give a promise", async () => {
  await pl2js(["build", "Prices.pm", "--types", "-o", "typed"], { cwd });
  expect(readFileSync(join(cwd, "typed/Prices.d.mts"), "utf8")).toMatch(/total: .*Promise<\{ sum: /);
});

test("async goes before anonymous and lexical subs, and methods", async () => {
  const source = `use feature 'class'; no warnings;
    class Box { field $size = 3; async method size { await $size } }
    my async sub pair { 1, 2 }
    (async sub { say join ",", await(pair()), scalar(await pair()), await Box->new->size; exit 3 })->();
    say "first";`;
  expect(await perl(source)).toMatchObject({ status: 3, stdout: "first\n1,2,1,3\n", stderr: "" });
});

test("await takes an object with the methods of Future", async () => {
  const source = `package Later { sub AWAIT_IS_READY { 0 } sub AWAIT_ON_READY { $_[0][0] = $_[1] } sub AWAIT_GET { 4, 5 } }
    my $later = bless [], "Later";
    (async sub { say await $later })->();
    say "before"; $later->[0]->(); say "after";`;
  expect(await perl(source)).toMatchObject({ status: 0, stdout: "before\n45\nafter\n" });
});

test.for(["await 1;", ""])("a failure that nothing waits for ends the program, after %o", async (pause) => {
  const { status, stderr } = await perl(`async sub main { ${pause} die "lost" } main();`);
  expect([status, stderr]).toEqual([1, expect.stringContaining("lost")]);
});

test.for([
  ["await 1", "Cannot 'await' outside of an 'async sub'"],
  ["async sub f { sub { await 1 } }", "Cannot 'await' outside of an 'async sub'"],
  ["async sub f { map { await $_ } @_ }", "await is not allowed inside map"],
  ["async sub f { await $_ for @_ }", "await is not allowed inside a foreach loop whose variable is not lexical"],
  ["async sub f { $_ = 1; s/1/await 1/e } f()", "await is not allowed inside this block"],
  ["async f {}", "Expected sub or method to follow async"],
])("%s is refused", async ([source, message]) => {
  expect((await perl(source)).stderr).toContain(`${message} at -e line 1.`);
});

test("the words are names outside the module's scope", async () => {
  expect((await perl("no Future::AsyncAwait; sub await { 7 } say await;")).stdout).toBe("7\n");
});
