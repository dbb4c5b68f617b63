import {
  appendFileSync,
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { AUTHOR_FOLDER, layOutMirror, release, serving } from "./harness/mirror.ts";
import { node, pl2js, ROOT, scratchFolder } from "./harness/processes.ts";
import { makeProject, project, writeFiles } from "./harness/projects.ts";

const scratch = scratchFolder();
let count = 0;
const fresh = () => join(scratch, `folder-${count++}`);

mkdirSync(join(scratch, "bin"));
symlinkSync(process.execPath, join(scratch, "bin/node"));
/** There is no perl on this path. */
const env = { PATH: join(scratch, "bin"), HOME: scratch };

const WORDS = release("Acme::Words", "1.10", {
  code: `sub hello {
    my ($share) = grep -d, map "$_/auto/share/dist/Acme-Words", @INC;
    open my $file, '<', "$share/en/hello.txt" or die $!;
    <$file>;
  }
  sub world { 'world' }`,
  files: { "share/en/hello.txt": "hello" },
});
const GREET = release("Acme::Greet", "2.0", {
  requires: { perl: "5.008", strict: "0", "List::Util": "1.33", "Acme::Words": "1.1" },
  code: 'use Acme::Words; sub greet { "hi " . Acme::Words::world() } sub never { fork }',
  files: { "script/greet": "#!/usr/bin/perl -w\nuse Acme::Greet; print Acme::Greet::greet();" },
});
const NEWER_WORDS = release("Acme::Words", "1.9", { code: "sub world { 'globe' }" });
const MIRROR = layOutMirror(fresh(), [WORDS, GREET]);
const NEWER_MIRROR = layOutMirror(fresh(), [WORDS, GREET, NEWER_WORDS]);

/** Every install names its mirror, so that none can reach CPAN. */
const install = (cwd, mirror, ...words) => pl2js(["install", "--mirror", mirror, ...words], { cwd, env });
const output = async (cwd, ...words) => {
  const { stdout, stderr } = await pl2js(words, { cwd, env });
  return stdout + stderr;
};

function contentsOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).sort();
  const textOf = (path) => (statSync(join(folder, path)).isFile() ? readFileSync(join(folder, path), "latin1") : null);
  return Object.fromEntries(paths.map((path) => [path, textOf(path)]));
}

function folderWith(files = {}) {
  const folder = fresh();
  mkdirSync(folder);
  writeFiles(folder, files);
  return folder;
}

const filesIn = (folder) => Object.entries(contentsOf(folder)).flatMap(([path, text]) => (text === null ? [] : path));

test("with no perl, a new project with a cpanfile installs, runs, checks and builds", async () => {
  const cwd = makeProject(fresh(), undefined, {
    cpanfile: `requires 'Acme::Greet', '>= 1, < 3';
      requires 'Only::Elsewhere' if $^O eq 'MSWin32';
      recommends 'Not::Needed';
      on develop => sub { requires 'Not::Needed' };
      on test => sub { requires 'Test::More', 0.98 };`,
    "bin/app.pl": "use Acme::Greet; print Acme::Greet::greet();",
    "lib/Mine.pm": "package Mine; use Acme::Greet; sub text { Acme::Greet::greet() } 1;",
    "main.js": 'import { text } from "./lib/Mine.pm"; console.log(text());',
    "api.js": `import { run } from "pl2js"; import { build } from "esbuild"; import pl2js from "pl2js/esbuild";
      await build({ entryPoints: ["main.js"], bundle: true, format: "esm", platform: "node", outfile: "out/main.mjs", plugins: [pl2js()] });
      console.log((await run({ source: "use Acme::Words; print Acme::Words::hello()" })).stdout);`,
  });
  expect(await output(cwd, "build", "bin/app.pl", "-o", "out")).toContain('Run "pl2js install Acme::Greet"');
  expect(await serving(MIRROR, (url) => install(cwd, url))).toEqual({
    status: 0,
    stderr: "Fetching Acme-Greet-2.0\nFetching Acme-Words-1.10\n",
    stdout: "+ Acme-Greet-2.0\n+ Acme-Words-1.10\n2 distributions in local/lib/perl5\n",
  });
  expect(filesIn(join(cwd, "local"))).toEqual([
    "bin/greet",
    "lib/perl5/.pl2js-installed.json",
    "lib/perl5/Acme/Greet.pm",
    "lib/perl5/Acme/Words.pm",
    "lib/perl5/auto/share/dist/Acme-Words/en/hello.txt",
  ]);
  expect(existsSync(join(scratch, "makefile-ran"))).toBe(false);
  expect(readFileSync(join(cwd, "local/bin/greet"), "utf8")).toMatch(/^#!\/usr\/bin\/env -S pl2js -w\n/);

  expect(await output(scratch, join(cwd, "bin/app.pl"))).toBe("hi world");
  expect(await output(cwd, "local/bin/greet")).toBe("hi world");
  expect(await output(join(cwd, "bin"), "-MAcme::Words", "-e", "print Acme::Words::hello()")).toBe("hello");
  expect(await output(cwd, "check", ".")).toBe("2 files checked: 0 errors, 0 warnings\n");
  expect((await node(["--import", "pl2js/register", "main.js"], { cwd, env })).stdout).toBe("hi world\n");
  expect((await node(["api.js"], { cwd, env })).stdout).toBe("hello\n");
  await output(cwd, "build", "bin/app.pl", "--bundle", "-o", "out/app.mjs");

  rmSync(join(cwd, "pl2js-lock.json"));
  expect(await output(cwd, "bin/app.pl")).toMatch(/^Can't locate Acme\/Greet\.pm/);
  rmSync(join(cwd, "local"), { recursive: true });
  expect((await node(["out/app.mjs"], { cwd, env })).stdout).toBe("hi world");
  expect((await node(["out/main.mjs"], { cwd, env })).stdout).toBe("hi world\n");
});

describe("the lock file", () => {
  const FIXTURE = join(ROOT, "fixtures/locks/format-1");

  test("of format 1 repeats its install, from a mirror that has moved on", async () => {
    const cwd = fresh();
    cpSync(FIXTURE, cwd, { recursive: true });
    await serving(NEWER_MIRROR, async (url, requests) => {
      expect((await install(cwd, url.replace("//", "//me:secret@"))).status).toBe(0);
      expect(requests.map(({ url }) => url)).toEqual([GREET, WORDS].map(({ file }) => `/${AUTHOR_FOLDER}/${file}`));
      expect(requests[0].headers.authorization).toBe(`Basic ${btoa("me:secret")}`);
      const lock = readFileSync(join(cwd, "pl2js-lock.json"), "utf8");
      expect(lock).toBe(readFileSync(join(FIXTURE, "pl2js-lock.json"), "utf8").replace("vendor/cpan", url));
      expect((await install(cwd, url)).stdout).toBe("2 distributions in local/lib/perl5\n");
      expect(requests.length).toBe(2);
    });
    expect(await output(cwd, "local/bin/greet")).toBe("hi world");
  });

  test("gives way to --update and to a later version, and what is not needed goes", async () => {
    const cwd = folderWith({ cpanfile: "requires 'Acme::Greet';", "local/lib/perl5/Acme/ByHand.pm": "1;" });
    await install(cwd, MIRROR);
    expect((await install(cwd, NEWER_MIRROR, "--update")).stdout).toMatch(/^- Acme-Words-1.10\n\+ Acme-Words-1.9\n2/);
    expect((await install(cwd, NEWER_MIRROR, "AUTHOR/Acme-Words-1.10.tar.gz")).stdout).toMatch(/\+ Acme-Words-1.10\n/);
    writeFiles(cwd, { cpanfile: "" });
    expect((await install(join(cwd, "local"), NEWER_MIRROR, "Acme::Words~1.5")).stdout).toMatch(/\+ Acme-Words-1.9\n1/);
    expect(Object.keys(contentsOf(join(cwd, "local/lib/perl5")))).toEqual([
      ".pl2js-installed.json",
      "Acme",
      "Acme/ByHand.pm",
      "Acme/Words.pm",
    ]);
    expect(existsSync(join(cwd, "local/bin/greet"))).toBe(false);
  });

  test.runIf(process.geteuid?.() === 0)("of another user is not heeded", async () => {
    const cwd = folderWith({ "pl2js-lock.json": "", "show.pl": "print grep /local.lib.perl5/, @INC" });
    expect(await output(cwd, "show.pl")).toMatch(/local\/lib\/perl5$/);
    chownSync(join(cwd, "pl2js-lock.json"), 54321, 54321);
    expect(await output(cwd, "show.pl")).toBe("");
  });
});

test("older layouts and metadata are understood, and what cannot work is named", async () => {
  const without = (module) => ({ "META.json": null, [`lib/${module.replace("::", "/")}.pm`]: null });
  const mirror = layOutMirror(fresh(), [
    release("Old::Flat", "1.0", {
      suffix: "zip",
      files: {
        ...without("Old::Flat"),
        "Makefile.PL": "WriteMakefile(PREREQ_PM => { 'Old::Yaml' => 0, # Not::This => 1\n });",
        "Flat.pm": "package Old::Flat; 1;",
        "Flat/Part.pm": "package Old::Flat::Part; 1;",
        "inc/Helper.pm": "package Helper; 1;",
      },
    }),
    release("Old::Yaml", "1.0", {
      suffix: "tar.bz2",
      files: {
        "META.json": null,
        "META.yml":
          "--- #YAML:1.0\nname: Old-Yaml\nrequires:\n    Fast::Thing:  1.10\n    Sub::Name: ~\n    threads: 0\n",
        "Build.PL": "Module::Build->new(share_dir => { dist => 'data', module => { 'Old::Yaml' => ['more'] } });",
        "data/a.txt": "a",
        "more/b.txt": "b",
        "more/c.txt": { type: "SymbolicLink", linkpath: "../data/a.txt" },
        "lib/Old/Config.pm.PL": "die",
      },
    }),
    ...["Fast::Thing", "Sub::Name"].map((module) =>
      release(module, "1.10", { code: "XSLoader::load();", files: { "Thing.xs": `MODULE = ${module}\n` } }),
    ),
    { module: "threads", version: "2.27", file: "perl-5.36.0.tar.gz", archive: "" },
  ]);
  const cwd = folderWith();
  const { stdout, stderr } = await install(cwd, mirror, "Old::Flat", "Carp");
  expect(stdout).toMatch(/Carp is built in\n4 distributions/);
  expect(stderr.match(/(?<=^warning: ).*/gm)).toEqual([
    "threads, which Old-Yaml-1.0 needs, comes only with perl, and pl2js has none",
    "lib/Old/Config.pm.PL of Old-Yaml-1.0 is not run, so the file that it writes is missing",
    "The XS of Fast::Thing has no stand-in. Fast-Thing-1.10 works only as far as it can do without",
  ]);
  expect(filesIn(join(cwd, "local/lib/perl5")).slice(1)).toEqual([
    "Fast/Thing.pm",
    "Old/Flat.pm",
    "Old/Flat/Part.pm",
    "Old/Yaml.pm",
    "Sub/Name.pm",
    "auto/share/dist/Old-Yaml/a.txt",
    "auto/share/module/Old-Yaml/b.txt",
    "auto/share/module/Old-Yaml/c.txt",
  ]);
});

describe("a failure changes nothing", () => {
  const BAD = {
    "Bad::Climbs": [{ outside: { "Bad-Climbs-1/../../escaped": "x" } }, /"Bad-Climbs-1\/..\/..\/escaped" leaves the/],
    "Bad::Absolute": [{ outside: { [join(scratch, "escaped")]: "x" } }, /escaped" leaves the archive's folder/],
    "Bad::Sibling": [{ outside: { "other/lib/X.pm": "x" } }, /"other\/lib\/X.pm" leaves/],
    "Bad::Zip": [{ suffix: "zip", outside: { "../escaped": "x" } }, /leaves/],
    "Bad::Link": [{ files: { "lib/up": { type: "SymbolicLink", linkpath: "../.." } } }, /lib\/up -> \." leaves/],
    "Bad::Meta": [{ files: { "META.json": "{" } }, /Cannot install Bad-Meta-1: its META.json is damaged/],
    "Bad::Clash": [{ files: { "lib/Acme/Words.pm/file": "x" } }, /EEXIST|ENOTDIR/],
    "Bad::Needs": [
      { requires: { "Acme::Greet": "0", "Not::There": "0" } },
      /Not::There, which Bad-Needs-1 needs, is not/,
    ],
    "Bad::Old": [{ requires: { "Acme::Words": "7" } }, /Acme::Words 7, which Bad-Old-1 needs, is not met by/],
    "Bad::Perl": [{ requires: { perl: "v5.46" } }, /which follows 5.36/],
    "Bad::Sum": [{}, /The checksum of .*Bad-Sum-1.tar.gz is \w+, but CHECKSUMS has/],
    "Bad::Gone": [{}, /Cannot fetch .*Bad-Gone-1.tar.gz from .*: no such file/],
  };
  const mirror = layOutMirror(fresh(), [
    WORDS,
    GREET,
    ...Object.entries(BAD).map(([module, [how]]) => release(module, "1", how)),
  ]);
  appendFileSync(join(mirror, AUTHOR_FOLDER, "Bad-Sum-1.tar.gz"), "\0");
  rmSync(join(mirror, AUTHOR_FOLDER, "Bad-Gone-1.tar.gz"));
  const installed = folderWith();
  const ready = () => (ready.promise ??= install(installed, MIRROR, "Acme::Words"));

  async function expectRefusal(cwd, words, message, from = mirror) {
    const before = contentsOf(cwd);
    expect(await install(cwd, from, ...words)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(contentsOf(cwd)).toEqual(before);
  }

  test.each(Object.keys(BAD))("%s", async (module) => {
    await ready();
    await expectRefusal(installed, [module], BAD[module][1]);
    expect(existsSync(join(scratch, "escaped"))).toBe(false);
  });

  test.each([
    [{}, [], /Name a module to install, or write a cpanfile/],
    [{}, ["a b"], /"a b" is not the name of a module/],
    [{}, ["AUTHOR/../../x.tar.gz"], /is not the path of a release/],
    [{}, ["List::Util~99"], /cannot replace the 1\.\d+ of pl2js/],
    [{ cpanfile: "\nrequires 'A' 1;" }, [], /Cannot read the cpanfile: .* at cpanfile line 2/s],
    [{ "pl2js-lock.json": '{ "format": 2 }' }, [], /has format 2; this pl2js reads up to 1/],
    [{ "pl2js-lock.json": '{ "format": 1 }' }, [], /pl2js-lock.json is damaged/],
    [{ [`local/.pl2js-staging-${process.pid}/new`]: "" }, ["Acme::Words"], /Another install is at work/],
  ])("%j %j", (files, words, message) => expectRefusal(folderWith(files), words, message));

  test("an archive that is not the locked one", async () => {
    const cwd = fresh();
    cpSync(join(ROOT, "fixtures/locks/format-1"), cwd, { recursive: true });
    const altered = layOutMirror(fresh(), [GREET, release("Acme::Words", "1.10", { code: "unlink" })]);
    await expectRefusal(cwd, [], /but the lock file has/, altered);
  });

  test("a server that lacks the index", () =>
    serving(folderWith(), (url) => expectRefusal(folderWith(), ["Acme::Words"], /02packages.*: 404 Not Found/, url)));

  test("and the next install puts back what a killed one had moved aside", async () => {
    const cwd = folderWith({ "local/lib/perl5/ByHand.pm": "1;" });
    const aside = join(cwd, "local/.pl2js-staging-99999999/old/lib/perl5");
    mkdirSync(dirname(aside), { recursive: true });
    renameSync(join(cwd, "local/lib/perl5"), aside);
    await install(cwd, MIRROR, "Carp");
    expect(filesIn(join(cwd, "local"))).toEqual(["lib/perl5/ByHand.pm"]);
  });
});

test("a module that is a last resort gives way to any other, and AutoLoader needs no split files", async () => {
  const cwd = folderWith({
    "late/Env.pm": "package Env; 1;",
    "Lazy.pm": "package Lazy; use AutoLoader 'AUTOLOAD'; 1;\n__END__\nsub line { __LINE__ }\n",
  });
  const program = 'push @INC, "late", "."; require $_ for qw(Env.pm Lazy.pm); print $INC{"Env.pm"}, Lazy::line()';
  expect(await output(cwd, "-e", program)).toBe("late/Env.pm3");
  expect(await output(cwd, "-I/pl2js/lib", "-e", program)).toBe("/pl2js/lib/Env.pm3");
});

test("a script named install still runs", async () => {
  const cwd = project({ install: 'print "mine @ARGV"' }, fresh());
  expect((await install(cwd, MIRROR)).stdout).toBe(`mine --mirror ${MIRROR}`);
});
