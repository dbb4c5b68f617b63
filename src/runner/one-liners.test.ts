import { expect, test } from "vitest";
import { simpleOneLiner } from "./one-liners.ts";

test.each([
  [["-e", "1"], true],
  [["-F:", "-lane", "print $F[0]", "file"], true],
  [["-i.bak", "-pe", "s/a/b/g", "file"], true],
  [["script.pl", "-e", "1"], false],
  [["-ie", "script.pl"], false],
  [["-MDeep", "-e", "1"], false],
  [["-e", "1", "-e", "sub f { f() }"], false],
  [["-e", "sub f { f() }"], false],
  [["-e", "sub half { $_[0] / 2 } print half(4)"], true],
  [["-e", "sub ping { pong() } sub pong { ping() }"], false],
  [["-e", "sub f { $_[0]->($_[0]) } f(\\&f)"], false],
  [["-e", "sub AUTOLOAD { missing() }"], false],
  [["-e", "eval { die }; print 'use sub SIG' # require"], true],
  [["-wE", "say 1; END { say 2 }"], true],
  [["-lne", "$n++ }{ print $n"], true],
  [["-e", "use Deep"], false],
  [["-e", "1 +"], false],
  [["-e", "eval 'sub f { f() }'"], false],
  [["-e", "eval 'f' . $code"], false],
  [["-e", 'eval "$code"'], false],
  [["-e", 'eval "\\x73ub f { f() }"'], false],
  [["-ne", "eval"], false],
  [["-e", "$SIG{INT} = 'IGNORE'"], false],
  [["-pe", "s/.*/$&/gee"], false],
  [["-e", "(".repeat(600)], false],
])("%j", (words, expected) => expect(simpleOneLiner(words) !== undefined).toBe(expected));

test("a one-liner may loop by a switch or by a keyword", () => {
  expect(simpleOneLiner(["-lane", "print $F[0]"]).loops).toBe(true);
  expect(simpleOneLiner(["-e", "$n += $_ for 1 .. 1e9"]).loops).toBe(true);
  expect(simpleOneLiner(["-le", "print 'for'"]).loops).toBe(false);
});
