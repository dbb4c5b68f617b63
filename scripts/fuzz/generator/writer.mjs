import { seeded } from "../random.mjs";

export const SCRIPT = "Prog.pl";
const MODULE = "ProgLib.pm";
const REQUIRED = "ProgLate.pl";

/** What a statement can name where it stands. `depth` is how many blocks may still open. */
const OUTERMOST = {
  scalars: ["$g", "$k"],
  arrays: ["ga"],
  hashes: ["gh"],
  objects: [],
  callees: [],
  loops: [],
  inSub: false,
  depth: 3,
};

/**
 * Writes one program. A topic gives it lists of makers, which take the writer: `places`, `values` and `lists` give an
 * expression that changes no variable, `statements` give a line or write their own, and `homes` place a definition.
 */
export class Writer {
  scope = OUTERMOST;
  /** The parts of the files. `lines` is the one being written. */
  parts = { above: [], body: [], below: [], module: [], required: [] };
  lines = this.parts.body;
  #defined = new Set();
  #serial = 0;
  #height = 3;

  constructor(seed) {
    Object.assign(this, seeded(seed));
  }

  take(topics) {
    this.topics = topics;
    const all = Object.values(topics);
    const strict = !all.some((topic) => topic.sloppy);
    this.warns = this.oneIn(2);
    this.pragmas = `${strict ? "use strict; " : ""}${this.warns ? "use warnings; no warnings 'once'; " : ""}`;
    this.pragmas += all.map((topic) => topic.pragmas ?? "").join("");
    this.homes = all.flatMap((topic) => topic.homes ?? []);
  }

  files() {
    const { above, body, below, module, required } = this.parts;
    const variables = "our ($g, $k, @ga, %gh, $held); my $tree = {};";
    const header = (name) => `package ${name}; ${this.pragmas}${variables}`;
    const files = { [SCRIPT]: [header("Prog")] };
    if (module.length > 0) {
      files[MODULE] = [`${header("ProgLib")} use Exporter "import"; our @EXPORT;`, ...module];
      files[SCRIPT].push("use ProgLib;");
    }
    if (required.length > 0) {
      files[REQUIRED] = [header("Prog"), ...required];
      files[SCRIPT].push(`require "${REQUIRED}";`);
    }
    files[SCRIPT].push(...above, ...body, ...below);
    return files;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }
  /** One of the words of a text. */
  word(text) {
    return this.pick(text.split(" "));
  }
  name(prefix) {
    return `${prefix}${++this.#serial}`;
  }
  small() {
    return this.below(4);
  }
  key() {
    return this.word("a b c");
  }
  scalar() {
    return this.pick(this.scope.scalars);
  }
  array() {
    return this.pick(this.scope.arrays);
  }
  hash() {
    return this.pick(this.scope.hashes);
  }

  /** A topic is chosen first, so that one with few makers is met as often as one with many. */
  #make(kind) {
    const offered = Object.values(this.topics).filter((topic) => topic[kind]);
    return this.pick(this.pick(offered)[kind])(this);
  }

  /** Each level of an expression may be the last. */
  #nested(kind, leaves) {
    const height = this.#height;
    this.#height -= 1 + this.below(2);
    const text = this.#make(this.#height > 0 ? kind : leaves);
    this.#height = height;
    return text;
  }

  place() {
    return this.oneIn(2) ? this.scalar() : this.#make("places");
  }
  leaf() {
    return this.#make("leaves");
  }
  value() {
    return this.#nested("values", "leaves");
  }
  list() {
    return this.#nested("lists", "flatLists");
  }

  /**
   * A `substr` that may become an argument. Perl reads its string only within the sub, and then blames whichever
   * variable and operator came to use it, though that variable is defined. So under `warnings` it is read at once.
   */
  part(call) {
    return this.warns ? `do { ${call} }` : call;
  }

  /** Strings and lists that are stored are cut short, so that loops cannot make them huge. */
  short() {
    return this.oneOf(
      () => this.leaf(),
      () => this.leaf(),
      () => this.part(`substr(${this.value()}, 0, 20)`),
      () => `(0 + ${this.value()})`,
    );
  }
  few() {
    return `(map { $_ } ${this.list()})[0 .. ${this.small()}]`;
  }

  line(text) {
    this.lines.push(text);
  }

  /** A maker that has nothing to offer in this scope writes nothing, and another is asked. */
  statement() {
    const before = this.lines.length;
    while (this.lines.length === before) {
      const text = this.#make("statements");
      if (text) this.line(text);
    }
  }

  /** Writes the line, after which `name` is among the scope's `kind`. */
  declare(kind, name, line) {
    if (line) this.line(line);
    this.scope = { ...this.scope, [kind]: [...this.scope[kind], name] };
  }

  /** A few statements between two lines, in a scope with `changes`. `last` makes a statement to end with. */
  block(head, { tail = "}", last, ...changes } = {}) {
    const outer = this.scope;
    this.line(head);
    this.scope = { ...outer, ...changes, depth: outer.depth - 1 };
    for (let count = outer.depth > 0 ? 1 + this.below(outer.depth) : 0; count > 0; count--) this.statement();
    // An empty block could be read as a hash.
    this.line(last ? last() : outer.depth > 0 ? ";" : `show(${this.leaf()});`);
    this.line(tail);
    this.scope = outer;
  }

  /** The changes to a scope in which these scalars can be named too. */
  seeing(...scalars) {
    return { scalars: [...this.scope.scalars, ...scalars, ...scalars] };
  }

  /** Runs `write` as if at the top of another part. */
  within(part, write) {
    const [lines, scope, height] = [this.lines, this.scope, this.#height];
    [this.lines, this.scope, this.#height] = [[], { ...OUTERMOST, depth: 2 }, 3];
    write();
    this.parts[part].push(...this.lines);
    [this.lines, this.scope, this.#height] = [lines, scope, height];
  }

  /** Defines a sub in some home, if the program does not have it yet, and gives its name with the package. */
  sub(name, body, { traits = "" } = {}) {
    this.once(name, () =>
      this.pick(this.homes.filter((home) => home.early || !traits.includes("("))).sub(this, name, traits, body),
    );
    return `Prog::${name}`;
  }

  /** Likewise for a class, whose lines `write` gives. */
  class(name, write) {
    this.once(name, () => {
      const { part } = this.pick(this.homes.filter((home) => home.part));
      this.parts[part].push(`{ package ${name};`, ...write(), "}");
    });
    return name;
  }

  once(name, write) {
    if (this.#defined.has(name)) return;
    this.#defined.add(name);
    write();
  }
}
