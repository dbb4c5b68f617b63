import { expect, test } from "vitest";
import { isSimpleOneLiner } from "./one-liners.ts";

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
