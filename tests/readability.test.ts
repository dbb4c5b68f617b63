import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import { describe, expect, test } from "vitest";
import { build, compile } from "../dist/index.js";
import { node, ROOT } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const perl = readFileSync(join(ROOT, "fixtures/readable/Cart.pm"), "utf8");

function commentsIn(code) {
  const comments = [];
  parse(code, { ecmaVersion: 2023, sourceType: "module", onComment: comments });
  return comments.map(({ value }) => value.trim());
}

describe("a small class", () => {
  const { code } = compile(perl, { filename: "Cart.pm" });

  test("is as a reader sees it", () => expect(code).toMatchSnapshot());

  test("comes to at most three times its lines, comments aside", () => {
    const lines = (text, comments) => text.replace(comments, "").match(/^.*\S.*$/gm).length;
    expect(lines(code, /^ *(\/\/|\/?\*).*/gm)).toBeLessThanOrEqual(3 * lines(perl, /^=head.*?^=cut|^#[^\n]*/gms));
  });

  test("has its POD as JSDoc", () => expect(code).toMatch(/\/\*\* Makes an empty cart\. \*\/\n +function newSub/));

  test("has names for its pragmas and operands", () => {
    expect(code).not.toMatch(/hints: \d|UUUU/);
    expect(code.slice(0, code.indexOf("// Bookkeeping"))).not.toMatch(/"[=,]\$/);
  });
});

test("long lines wrap", () => {
  const terms = Array.from({ length: 40 }, (_, index) => `$row->{column${index}}`);
  const { code } = compile(
    `sub sum { my $row = shift; f(${terms.join(" + ")}, [${terms}]) ? ${terms.join(" || ")} : 0 }`,
  );
  expect(Math.max(...code.split("\n").map(({ length }) => length))).toBeLessThan(140);
});

test("each comment stays with its code, once", () => {
  const source = `#!/usr/bin/perl
# about the file
my $n = 1; # about n
# about twice
sub twice {
  # within twice
  return 2 * $_[0];
  # last in twice
}
my $code = sub {
  # within the closure
  print "# no comment";
};
print twice($n); # café
`;
  const { code } = compile(source);
  const order = ["about twice", "function twice", "last in twice", "within twice", "function main", "about the file"];
  expect(code).toMatch(new RegExp([...order, "about n", "within the closure", "café"].join(".*"), "s"));
  expect(commentsIn(code).filter((text) => !text.startsWith("Bookkeeping"))).toHaveLength(7);
});

test("a comment stays a comment", async () => {
  const remarks = ["@__PURE__", "#__PURE__", "# sourceMappingURL=x", "</script> */", "a\rprint(1)", "a\u2028b("];
  const source = remarks.map((remark, index) => `#${remark}\nprint ${index};\n`).join("");
  const { code } = compile(source);
  expect(code).not.toMatch(/[@#]__PURE__|# sourceMappingURL|<\/script|[\r\u2028]/);
  const cwd = project({ "main.pl": source });
  await build(join(cwd, "main.pl"), { bundle: true, minify: true, output: join(cwd, "main.mjs") });
  expect(await node(["main.mjs"], { cwd })).toEqual({ stdout: "012345", stderr: "", status: 0 });
});

test("pragmas that have names in a built module are those of the source", async () => {
  const show = 'print join(",", (sub { (caller 0)[8], unpack "H*", (caller 0)[9] })->()), "\\n";';
  const pragmas = [
    "use warnings",
    "use strict 'refs'",
    "no warnings 'void'",
    "use integer",
    "use v5.36",
    "use warnings FATAL => 'io'",
  ];
  const cwd = project({ "main.pl": pragmas.map((pragma) => `${pragma}; ${show}\n`).join("") });
  await build(join(cwd, "main.pl"), { bundle: true, output: join(cwd, "main.mjs") });
  const direct = await node([join(ROOT, "dist/cli.js"), "main.pl"], { cwd });
  expect(new Set(direct.stdout.trim().split("\n")).size).toBe(pragmas.length);
  expect(await node(["main.mjs"], { cwd })).toEqual(direct);
});
