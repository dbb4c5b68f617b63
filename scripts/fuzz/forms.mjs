// The ways to run generated programs. Most put many in one process, which takes hundreds to get the compiler warm.
import { SCRIPT } from "./generator/writer.mjs";

/** Printed on both streams before each program and after the last. What global destruction prints is not compared. */
export const MARKER = "<next program>";
/** What a program prints first, unless it does not compile. */
export const BEGUN = "<begun>";

const PRELUDE = `use lib "."; use List::Util (); use Scalar::Util ();
binmode STDOUT, ":utf8"; binmode STDERR, ":utf8"; $| = 1;
sub mark { printf STDOUT "${MARKER}"; printf STDERR "${MARKER}" }
sub context { wantarray ? "list" : defined wantarray ? "scalar" : "void" }
sub brief { my @items = @_; join ",", map { ref $_ ? "object" : substr $_ // "undef", 0, 12 } @items }
sub show {
    my @items = @_;
    printf STDOUT "%s\\n", join "|", map { !defined $_ ? "undef" : ref $_ && index(ref $_, "Value") < 0 ? ref $_ : "$_" } @items;
    return;
}
`;

/** What stands for `Prog` in the program at this place of a batch. */
export const nameAt = (index) =>
  `P${index
    .toString(26)
    .replace(/\d/g, (digit) => "qrstuvwxyz"[digit])
    .padStart(3, "q")}`;

function textOf(file, [header, ...lines]) {
  const text = `${header}${file === SCRIPT ? ` printf STDOUT "${BEGUN}";` : ""}\n${lines.join("\n")}\n;1;\n`;
  return text.replace(/(?<![:\w"])show\(/g, "main::show(");
}

/** The text of each file of a batch, by name. */
function filesOf(programs) {
  return Object.fromEntries(
    programs.flatMap(({ files }, index) =>
      Object.entries(files).map(([file, lines]) =>
        [file, textOf(file, lines)].map((text) => text.replaceAll("Prog", nameAt(index))),
      ),
    ),
  );
}

const REPORT = 'show("died", $@) if $@;';

function loadingEach(programs) {
  const loads = programs.map((_, index) => `mark(); do "./${nameAt(index)}.pl"; ${REPORT}\n`);
  return { ...filesOf(programs), "main.pl": `${PRELUDE}${loads.join("")}mark();\n` };
}

function holdingAll(programs) {
  const files = filesOf(programs);
  const blocks = programs.map((_, index) => {
    const file = `${nameAt(index)}.pl`;
    return `mark(); eval {\n#line 1 "./${file}"\n${files[file]}}; ${REPORT}\n`;
  });
  const prelude = programs.some(({ files }) => Object.keys(files).length > 1)
    ? PRELUDE
    : PRELUDE.replace('use lib ".";', "");
  return { ...files, "main.pl": `${prelude}${blocks.join("")}mark();\n` };
}

export const AS_A_FILE = {
  name: "as a file",
  layOut: loadingEach,
  takes: () => true,
  batch: 1000,
  engines: ["pl2js", "unoptimised"],
};

/** Topics that reach beyond one file, and those that make the optimiser know less of a script. */
const OPENING = ["modules", "globs", "ties"];
const LIMITING = ["objects", "overloads", "idioms"];

/** A form runs the seeds that it `takes`, and puts programs together only if they are of one `kind`. */
export const FORMS = [
  AS_A_FILE,
  { name: "bundled", layOut: loadingEach, takes: (seed) => seed % 5 === 0, batch: 250, engines: ["bundle"] },
  {
    name: "joined in one script",
    layOut: holdingAll,
    takes: (seed, { topics }) => seed % 2 === 0 && !topics.some((topic) => OPENING.includes(topic)),
    kind: ({ topics }) => topics.filter((topic) => LIMITING.includes(topic)).join(),
    batch: 100,
    engines: ["pl2js"],
  },
  // Alone, a program cannot lean on what another one has made the runtime load, or the bundler keep.
  { name: "alone", layOut: holdingAll, takes: (seed) => seed % 100 === 0, batch: 1, engines: ["pl2js", "bundle"] },
];
