import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build, TOPICS } from "./harness/cases.ts";
import { CLI, node, pl2js, scratchFolder } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const INSTALLED = "local/lib/perl5";
const cwd = project({
  "pl2js-lock.json": "{}",
  [`${INSTALLED}/Shape.pm`]: `package Shape;
    use strict; our $VERSION = "1.0_1"; $VERSION = eval $VERSION;
    sub new { my $class = "Shape::Kind::$_[1]"; eval "require $class" or return "no $_[1]"; $class->new }
    sub adder { my ($n, $key) = ($_[0], []); my $at = 0 + $key; eval "sub { die if !\\$_[0]; '$at' == \\$key && \\$_[0] + \\$n }" }
    sub colours { open my $in, "<", __FILE__ =~ s/\\.pm$//r . "/" . "colours.txt" or die $!; <$in> }
    sub shared { my ($folder) = grep -d, map "$_/auto/share/dist/" . "Shape", @INC; open my $in, "<", "$folder/$_[0]" or die $!; <$in> }
    sub shell { system "true" }
    sub uncalled { require Elsewhere; readpipe "true" }
    1;`,
  [`${INSTALLED}/Shape/Kind/Round.pm`]:
    "package Shape::Kind::Round;\n\n=pod\n\n=cut\n\n# why\nsub new { 'round #' . __LINE__ } 1;",
  [`${INSTALLED}/Shape/Kind/Flat.pm`]: "package Shape::Kind::Flat; sub new { 'flat' } 1;",
  [`${INSTALLED}/Shape/colours.txt`]: "red",
  [`${INSTALLED}/auto/share/dist/Shape/sizes`]: "large",
  "app.pl": `use Shape; $| = 1; my $kind = shift // "Round";
    if (@ARGV) { eval "1" for 1 .. 3; my @spent = map 0 + [], 1 .. 3 }
    print join ",", $Shape::VERSION, Shape->new($kind), Shape::adder(2)->(3), Shape::colours(), Shape::shared("sizes");
    eval { Shape::adder(1)->(0) }; print $@ =~ /^Died at \\(eval (\\d+)\\)/ ? " $1" : $@;
    eval { eval $ENV{CODE} } if $ENV{CODE};`,
  "known.pl": `our $VERSION = "1.02_01"; $VERSION = eval $VERSION; my $n = 4;
    print $VERSION, eval "require List::Util; List::Util::sum(1, \\$n)", eval "use Not::There; 1" ? "" : " absent";`,
  "changing.pl": 'print eval "word"; *word = sub { "sub" }; print eval "word";',
  "named.pl": 'use charnames ":full"; print ord "\\N{SNOWMAN}";',
  "shell.pl": "use Shape; use re 'eval'; Shape::shell(); 'a' =~ /$ARGV[0]/;",
  "any.pl": "print eval shift",
  "dies.t": 'die "early\\n"',
  "one/One.pm": "package One; use Util; sub word { Util::word() } 1;",
  "one/Util.pm": "sub Util::word { 'one' } 1;",
  "two/Two.pm": "package Two; use Util; sub word { Util::word() } 1;",
  "two/Util.pm": "sub Util::word { 'two' } 1;",
  "both.mjs": `const one = await import("./out/one/One.mjs");
    await import("./out/two/Two.mjs").catch(({ message }) => console.log(message, one.word()));`,
});
const elsewhere = scratchFolder();
let count = 0;

/** Gives the result, and a way to run the bundle away from the sources, where code cannot be made from strings. */
async function shipped(script, options = {}) {
  process.chdir(cwd);
  const output = join(elsewhere, `${++count}.mjs`);
  const result = await build(script, { bundle: true, systemLib: false, output, ...options });
  const run = (args = [], env = {}) =>
    node(["--disallow-code-generation-from-strings", output, ...args], { cwd: elsewhere, env });
  return { ...result, run, has: (part) => result.parts.some(({ name, bytes }) => name.includes(part) && bytes > 0) };
}

describe("by default", () => {
  test("a bundle has the modules of a computed name and the data files, but for what is excluded", async () => {
    const { run, reasons } = await shipped("app.pl", {
      exclude: ["Shape::Kind::F*"],
      why: ["Shape::Kind::Round", "compiler"],
    });
    expect(await run()).toEqual({ stdout: "1.01,round #8,5,red,large 4", stderr: "", status: 0 });
    expect((await run(["Flat"])).stdout).toContain("no Flat");
    const { stdout } = await run([], { CODE: "eval { require Shape::Kind::Flat }; print $@" });
    expect(stdout).toMatch(/Can't locate Shape\/Kind\/Flat\.pm .*--include Shape::Kind::Flat/);
    expect(reasons[0]).toEqual([
      expect.stringMatching(/^Shape::Kind::Round may be loaded .*Shape\.pm$/),
      "Shape is loaded at app.pl line 1",
    ]);
    expect(reasons[1][0]).toBe("The compiler is linked for a string eval at app.pl line 5");
  });

  test("evals whose text is known need no compiler, unless their meaning may change", async () => {
    const [known, changing] = [await shipped("known.pl"), await shipped("changing.pl", { target: "browser" })];
    expect([known.has("compiler"), changing.has("compiler")]).toEqual([false, true]);
    expect([(await known.run()).stdout, (await changing.run()).stdout]).toEqual(["1.02015 absent", "wordsub\n"]);
  });

  test("a module that comes from an installed perl is told of", async () => {
    const { stdout, stderr } = await (await shipped("any.pl", { systemLib: true })).run(["require Tie::RefHash; 5"]);
    expect([stdout, stderr]).toEqual([
      "5",
      expect.stringMatching(/^pl2js: this build lacks .*--include Tie::RefHash\n$/),
    ]);
  });

  test("the names of characters stay behind", async () => {
    const { run, has } = await shipped("named.pl");
    expect([has("Unicode"), (await run()).stdout]).toEqual([false, "9731"]);
  });
});

describe("trained and without the compiler", () => {
  test("it does what training did, under other numbers and addresses, and stops at anything else", async () => {
    const { run, has } = await shipped("app.pl", { compiler: false, train: "app.pl" });
    expect(has("compiler")).toBe(false);
    expect(await run()).toEqual({ stdout: "1.01,round #8,5,red,large 4", stderr: "", status: 0 });
    expect((await run(["Round", "more"])).stdout).toBe("1.01,round #8,5,red,large 7");
    expect((await run(["Odd"])).stdout).toContain("no Odd");
    expect((await run(["Flat"])).stderr).toMatch(/^Shape\/Kind\/Flat\.pm was left out .*--include Shape::Kind::Flat/s);
    const unforeseen = await run([], { CODE: "6 * 7" });
    expect(unforeseen.stderr).toMatch(/did not foresee .* at app\.pl line 5\.\nBuild with --train/);
    expect(unforeseen.status).not.toBe(0);
  });

  test("one text keeps its two meanings", async () => {
    const { run } = await shipped("changing.pl", { compiler: false, train: ["changing.pl"] });
    expect((await run()).stdout).toBe("wordsub");
  });

  test("a training script that dies fails the build", () =>
    expect(shipped("app.pl", { train: "dies.t" })).rejects.toThrow("early\nThe training script dies.t died."));
});

test.for(["library/getopt-styles", "optimizer/tables", "scope/repeated-evals"])("%s runs interpreted", async (id) => {
  const { folder, cases } = TOPICS.find(({ topic }) => id.startsWith(`${topic}/`));
  const { script, recorded } = cases.find((one) => one.id === id);
  const words = ["--disallow-code-generation-from-strings", CLI, "--no-system-lib", script];
  expect(await node(words, { cwd: folder, env: { PL2JS_CACHE: "" } })).toEqual(recorded());
});

test("check reports what can be reached in installed modules, each with its cause", async () => {
  const { stdout } = await pl2js(["check", "shell.pl", "--json", "--no-system-lib", "--target", "browser"], { cwd });
  const summary = JSON.parse(stdout).findings.map(
    ({ module, line, severity, code }) => `${module}:${line} ${severity} ${code}`,
  );
  expect(summary).toEqual(["undefined:1 warning needs-compiler", "Shape:7 warning process-in-browser"]);
});

test("libraries that share a runtime do not get each other's files", async () => {
  process.chdir(cwd);
  await build("one/One.pm", { output: "out/one", systemLib: false });
  await build("two/Two.pm", { output: "out/two", systemLib: false });
  expect((await node(["both.mjs"], { cwd })).stdout).toMatch(
    /^one\/One\.pm and two\/Two\.pm each have their own Util\.pm.* one\n$/,
  );
});
