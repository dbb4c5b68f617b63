import { expect, test } from "vitest";
import { isSimpleOneLiner, mayLoop } from "./one-liners.ts";

test.each([
  [["-e", "1"], true],
  [["-F:", "-lane", "print $F[0]", "file"], true],
  [["-i.bak", "-pe", "s/a/b/g", "file"], true],
  [["script.pl", "-e", "1"], false],
  [["-ie", "script.pl"], false],
  [["-MDeep", "-e", "1"], false],
  [["-e", "1", "-e", "sub f { f() }"], false],
  [["-e", "sub f { f() }"], false],
  [["-e", "$SIG{INT} = 'IGNORE'"], false],
  [["-pe", "s/.*/$&/gee"], false],
  [["-e", "(".repeat(600)], false],
])("%j", (words, expected) => expect(isSimpleOneLiner(words)).toBe(expected));

test("a one-liner may loop by a switch or by a keyword", () => {
  expect(mayLoop(["-lane", "print $F[0]"])).toBe(true);
  expect(mayLoop(["-e", "$n += $_ for 1 .. 1e9"])).toBe(true);
  expect(mayLoop(["-le", "print 6 * 7"])).toBe(false);
});
