import { readFileSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { launchBrowser, serve } from "../harness/browser.ts";
import { node, pl2js, ROOT, scratchFolder } from "../harness/processes.ts";
import { makeProject, writeFiles } from "../harness/projects.ts";

const cwd = makeProject(scratchFolder(), "fixtures/web/interop", { "index.html": "" });
const [browser, origin] = await Promise.all([launchBrowser(), serve(cwd)]);
let Basket = Object;

beforeAll(async () => {
  const options = ["--bundle", "--minify", "--target", "browser", "--no-system-lib"];
  expect(await pl2js(["build", "Basket.pm", ...options, "-o", "basket.mjs"], { cwd })).toMatchObject({ stderr: "" });
  Basket = createRequire(import.meta.url)(join(cwd, "basket.mjs")).default;
});

describe("a Perl object", () => {
  test("is made by new, and known by instanceof", () => {
    const basket = new Basket({ owner: "Kim" });
    expect([basket.owner(), new Basket("owner", "Lee").owner(), Basket.name]).toEqual(["Kim", "Lee", "Basket"]);
    const candidates = [basket, Basket.hamper(), Basket.price(), Basket, {}, null];
    expect(candidates.map((value) => value instanceof Basket)).toEqual([true, true, false, false, false, false]);
    expect(basket.constructor).toBe(Basket);
    expect(() => new (class extends Basket {})()).toThrow("cannot extend");
  });

  test("takes an object as %args", () => {
    expect(new Basket().pairs.named.list(1, { a: [2], b: undefined, c: null })).toEqual([1, "a", [2], "c", null]);
    expect(() => Basket.new.named([])).toThrow("must be a plain object");
  });

  test("gives JSON its TO_JSON, or else its fields", () => {
    const basket = new Basket({ owner: "Kim" }).put(Basket.price()).put(Basket.pair()).put(Basket.label());
    expect(JSON.stringify(basket)).toBe('{"items":["$2.50",[1,2],"fresh"],"owner":"Kim"}');
    expect(() => JSON.stringify(basket.loop())).toThrow(/circular/);
  });

  test("has its fields as keys, frozen or not, and Perl's iterator stays put", () => {
    const basket = new Basket({ colour: "red" });
    expect(basket.next_key()).toBe("items");
    expect({ ...basket }).toEqual({ items: [], colour: "red" });
    expect(basket.next_key()).toBe("colour");
    expect(basket).not.toEqual(new Basket({ colour: "blue" }));
    expect(Object.keys(Object.freeze(basket).put(1))).toEqual(["items", "colour"]);
    expect([basket.items, Object.keys(Basket.pair())]).toEqual([[1], ["0", "1"]]);
  });

  test("shows in a snapshot", () => {
    expect(Basket.hamper().put(1)).toMatchInlineSnapshot(`
      {
        "items": [
          1,
        ],
        "owner": "Lee",
      }
    `);
  });

  test("shows its contents in Node's console, without running Perl", () => {
    const shown = (value) => inspect(value, { breakLength: Infinity });
    expect(shown(new Basket().put(Basket.price()).put(Basket.pair()).put(new Date(0)).loop())).toBe(
      "<ref *1> Basket { items: [ Basket::Price { cents: 250 }, Basket::Pair(2) [ 1, 2 ], 1970-01-01T00:00:00.000Z ], self: [Circular *1] }",
    );
    expect(shown(Basket.watched())).toBe("Basket { hash: tied HASH {} }");
  });

  test("shows its contents in devtools, and a stack in a page", async () => {
    writeFiles(cwd, {
      "page.mjs": `import Basket from "./basket.mjs";
        globalThis.basket = new Basket({ owner: "Kim" });
        try { basket.refuse(); } catch (error) { globalThis.stack = error.stack; }`,
    });
    const page = await browser.newPage();
    await page.goto(`${origin}/index.html`);
    await page.addScriptTag({ url: "page.mjs", type: "module" });
    expect(await page.evaluate("stack")).toContain(
      `Refused at ${origin}/page.mjs line 3.\n    at Basket::refuse (Basket.pm:9:1)\n    at ${origin}/page.mjs:3:`,
    );
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Runtime.enable");
    await devtools.send("Runtime.setCustomObjectFormatterEnabled", { enabled: true });
    const { result } = await devtools.send("Runtime.evaluate", { expression: "basket", generatePreview: true });
    expect(result.description).toBe("Proxy(Basket)");
    const [, , [, { objectId, description }]] = JSON.parse(result.customPreview.header);
    expect(description).toBe("Basket");
    const { result: fields } = await devtools.send("Runtime.getProperties", { objectId, ownProperties: true });
    expect(fields.map(({ name, value }) => [name, value.value ?? value.description])).toEqual([
      ["items", "Array(0)"],
      ["owner", "Kim"],
    ]);
  });
});

test.concurrent("a class's fields, and the variables of emitted code, can be seen", async ({ expect }) => {
  writeFiles(cwd, {
    "Point.pm": "use v5.38; use experimental 'class'; class Point { field $x :param; field @seen = (1, 2); } 1;",
    "point.js": `
      import Point from "./Point.pm";
      const point = Point.new.named({ x: 3 });
      console.log(point, JSON.stringify(point));`,
    "values.js": `
      import { anonymousArray, anonymousHash, scalar } from "pl2js/runtime";
      console.log(scalar(anonymousHash(["list", anonymousArray([1, "two"])])));`,
  });
  expect((await node(["--import", "pl2js/register", "point.js"], { cwd })).stdout).toBe(
    'Point { x: 3, seen: [ 1, 2 ] } {"x":3,"seen":[1,2]}\n',
  );
  expect((await node(["values.js"], { cwd })).stdout).toBe("{ list: [ 1, 'two' ] }\n");
});

test.concurrent.for([[[]], [["--no-optimize"]]])("a promise is no number or string %j", async ([flags], { expect }) => {
  const source = String.raw`
    use JS;
    my ($p, $q) = map { JS::global('Promise')->resolve(1) } 1, 2;
    for my $use (sub { $p + 1 }, sub { $p == 1 }, sub { "$p" }, sub { $p eq 'ok' }) { eval { $use->() }; print $@ =~ /as a (\w+)/, " " }
    my %seen = ($p => 1, $q => 1);
    print map({ 0 + $_ } $p == $p, $p == $q, $p eq $p, $p ne $q, exists $seen{$p}, !!$p), scalar keys %seen;`;
  const expected = { stdout: "number number string string 1011112", stderr: "", status: 0 };
  expect(await pl2js([...flags, "-e", source], { cwd })).toEqual(expected);
});

describe("a PerlError", () => {
  const stackOf = (action) => {
    try {
      action();
    } catch ({ stack }) {
      return stack.split("\n").map((line) => line.trim());
    }
  };

  test("has Perl's frames above those of its JavaScript caller", () => {
    const basket = new Basket();
    const expected = [
      "PerlError: No item at Basket.pm line 8.",
      "at Basket::check (Basket.pm:8:1)",
      "at Basket::put (Basket.pm:7:1)",
      expect.stringContaining("objects.test.ts"),
    ];
    expect(stackOf(() => basket.put(null)).slice(0, 4)).toEqual(expected);
    expect(stackOf(() => basket.through(() => basket.put(null))).slice(0, 4)).toEqual(expected);
  });

  test("blames the JavaScript caller", async () => {
    writeFiles(cwd, {
      "a (b) 50%/blame.js": `import Basket from "../basket.mjs";
        const basket = new Basket();
        const say = (action) => { try { console.log(action()); } catch ({ message }) { console.log(message); } };
        say(() => basket.refuse());
        say(() => basket.called_from());
        say(() => basket.through(() => basket.refuse()));
        say(() => basket.owner(1));`,
    });
    const { stdout } = await node(["a (b) 50%/blame.js"], { cwd });
    expect(stdout.replaceAll(join(cwd, "a (b) 50%/blame.js"), "FILE").split("\n")).toEqual([
      "Refused at FILE line 4.",
      "FILE:5",
      "Refused at FILE line 6.",
      "Too many arguments for subroutine 'Basket::owner' (got 2; expected 1) at FILE line 7.",
      "",
    ]);
  });

  test("leads vitest to the Perl line", async () => {
    writeFiles(cwd, {
      "vitest.config.js":
        'import pl2js from "pl2js/vite"; export default { plugins: [pl2js()], test: { globals: true } };',
      "basket.spec.js": 'import Basket from "./Basket.pm"; test("put", () => new Basket().put(null));',
    });
    const { stderr } = await node([join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--no-color"], { cwd });
    expect(stderr).toMatch(/Basket::check Basket\.pm:8:1\n.*\n.*\n +8\| sub check/);
  });
});

test.concurrent.for([
  ["out/odd.mjs", ["-o", "out"]],
  ["out/bundle.mjs", ["--bundle", "-o", "out/bundle.mjs"]],
])("the map of %s has URLs, and columns in UTF-16 units", async ([file, options], { expect }) => {
  const [path, line] = ["50% #1?/odd.pl", 'use utf8; print "é한🐪"; print scalar reverse $0;'];
  writeFiles(cwd, { [path]: line });
  expect(await pl2js(["build", path, ...options], { cwd })).toMatchObject({ stderr: "" });
  const lines = readFileSync(join(cwd, file), "utf8").split("\n");
  const row = lines.findLastIndex((text) => /\breverse\d*\(/.test(text));
  const map = new SourceMap(JSON.parse(readFileSync(join(cwd, `${file}.map`), "utf8")));
  const { originalSource, originalColumn } = map.findEntry(row, lines[row].search(/\breverse\d*\(/));
  expect(fileURLToPath(new URL(originalSource, pathToFileURL(join(cwd, file))))).toBe(join(cwd, path));
  expect(originalColumn).toBe(line.indexOf("reverse"));
});
