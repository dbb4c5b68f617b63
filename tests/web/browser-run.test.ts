import { expect, test } from "vitest";
import { run } from "../../dist/browser.js";

test("listeners get whole lines, and the result holds the output unless `collect` is false", async () => {
  for (const [collect, kept] of [
    [undefined, ["ab\nc", "d\n"]],
    [false, ["", ""]],
  ]) {
    const heard = [];
    const result = await run('print "a"; print "b\\n"; print "c"; warn "d\\n"', {
      collect,
      stdout: (text) => heard.push(text),
    });
    expect(heard).toEqual(["ab\n", "c"]);
    expect([result.stdout, result.stderr]).toEqual(kept);
  }
});

test("`output` gets a flood in few batches, in order, with no character split", async () => {
  const batches = [];
  await run('for (1 .. 5000) { print "\\xed\\x95"; print "\\x9c"; warn "$_\\n" }', {
    output: (chunks) => batches.push(chunks.map(({ text }) => text).join("")),
  });
  expect(batches.join("")).toBe(Array.from({ length: 5000 }, (_, index) => `한${index + 1}\n`).join(""));
  expect(batches.length).toBeLessThan(5000);
});

test("an alarm interrupts a loop", async () => {
  const source =
    '$SIG{ALRM} = sub { die "rang\\n" }; use Time::HiRes "alarm"; eval { alarm 0.01; 1 while 1 }; print $@';
  expect((await run(source)).stdout).toBe("rang\n");
});

test("a signal that nothing catches ends the program, without END blocks or destructors", async () => {
  const source =
    'sub DESTROY { print "gone" } END { print "end" } my $o = bless []; eval { kill TERM => $$ }; print "on"';
  expect(await run(source)).toMatchObject({ status: 143, stdout: "", stderr: expect.stringContaining("SIGTERM") });
});

test("an alarm that nothing catches ends a loop", async () => {
  expect((await run('use Time::HiRes "alarm"; alarm 0.01; 1 while 1')).status).toBe(142);
});
