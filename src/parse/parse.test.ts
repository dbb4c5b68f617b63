import { describe, expect, test } from "vitest";
import { BUNDLE_SHIFT } from "../../runtime/symbols/features.ts";
import { DEFAULT_HINTS, HINT_STRICT_SUBS, HINT_STRICT_VARS, HINT_UTF8 } from "../../runtime/values/site.ts";
import { CompileError, parse } from "./index.ts";

const V5_28 = 5 << BUNDLE_SHIFT;
const V5_36 = 6 << BUNDLE_SHIFT;

/** A compile time that knows of the subs that the text declares, and runs nothing. */
function host(hints = 0, overrides = {}) {
  const subs = new Map();
  const actions = [];
  return {
    actions,
    pragmas: { file: "t.pl", package: "main", hints: DEFAULT_HINTS | hints },
    perform(action) {
      actions.push(action);
      if (action.kind !== "SubDefinition") return;
      const { name, prototype } = action.sub;
      subs.set(name, { prototype, imported: name.startsWith("CORE::GLOBAL::"), defined: true, lvalue: false });
    },
    leaveScope() {},
    filterSource() {},
    sub: (name) => subs.get(name),
    isImported: () => false,
    hasSlot: () => false,
    hasPackage: () => false,
    mention() {},
    characterNamed: (name) => (name === "SPACE" ? " " : undefined),
    overloadConstant() {},
    warn() {},
    ...overrides,
  };
}

const HIDDEN = new Set(["kind", "start", "line", "endLine", "span", "pragmas", "parenthesized", "visible", "constant"]);

/** A node on one line: `(Kind child ...)`, with lexicals marked by `'` and empty fields left out. */
function show(node) {
  if (Array.isArray(node)) return node.map(show).join(" ");
  if (typeof node !== "object") return String(node);
  if (node.kind === "Variable") return node.sigil + node.name.replace(/^main::/, "") + (node.binding ? "'" : "");
  if (node.kind === "String") return JSON.stringify(node.value);
  if (node.kind === "Number") return String(node.value);
  if (node.kind === "ExpressionStatement") return show(node.expression);
  if (node.kind === "Dereference") return `${node.sigil}{${show(node.reference)}}`;
  if (node.kind === "Block") return `{${node.statements.map(show).join("; ")}}`;
  if (node.kind === "Binary" || node.kind === "Logical") return `(${show([node.left, node.operator, node.right])})`;
  const fields = Object.entries(node).filter(([key, value]) => !HIDDEN.has(key) && value && value.length !== 0);
  const shown = fields.map(([key, value]) => (value === true ? key : show(value)));
  return `(${[...(node.kind && node.kind !== "Builtin" ? [node.kind] : []), ...shown].join(" ")})`;
}

const statements = (text, hints) => parse(text, host(hints)).body.statements;
const last = (text, hints) => statements(text, hints).at(-1);

/** The trees of the last statement of each line, beside the line. */
function trees(lines, hints) {
  const cases = lines.trim().split("\n");
  return cases.map((line) => `${line.trim()}\n    ${show(last(line.replaceAll("¶", "\n"), hints))}`).join("\n");
}

describe("trees", () => {
  test("precedence and associativity", () => {
    expect(
      trees(String.raw`
        -$a ** -$b * $c . $d << 1 < 2 == 3 & 4 | 5 && 6 // 7
        $a = $b ? $c = 1 : $d ? 2 : 3, 4 and not 5, 6 or 7
        !$a =~ /x/ x3
        $a < $b <= $c
        length $a + 1 < 2
        not($a) || $b
        -s($f) + 1
        shift // 1
        return (1), 2
        \&f, \(&f, @a), &f, &$f(1)
        ++$a{x} - $b--
      `),
    ).toMatchSnapshot();
  });

  test("variables and subscripts", () => {
    expect(
      trees(`
        $$a[0]{b}(1)[2], $$$a, $#$a, $#{a}, $#{$a}, $#a
        @h{qw(a b)}, %$h{a}, %a[0], (1, 2)[0][1], *g{IO}{x}
        $h{-a}, $h{ y }, $h{+shift}, $h{1, 2}
        $a'b, $::c, $main::main::d, %main::, %Foo::, $Foo::Bar::{x}, $^W, @{^CAPTURE}, $$, $ x, $10
        package P; $x, $_, $ENV{a}, $1, *STDIN, &f
        $a->@*, $a->$#*, $a->@[0], $a->%{a}, $a->&*, $a->$*, $a->$m(1), $a->SUPER::m
        my $x; my $y = $x + $y + @x
        our $x; package Q; $x
        my ($a, undef, @b) = local $h{a}
      `),
    ).toMatchSnapshot();
  });

  test("words", () => {
    expect(
      trees(String.raw`
        print STDERR 1; print $fh -1; print $x - 1
        print $fh -1
        print {$a{b}} 1
        print Foo->new, f(1)
        new Foo::Bar 1, 2
        new $class(1)
        if¶ => 1, -bar, Foo::->x, v1, v1 => 1.2.3
        map { "a" => 1 }, @a
        map { lc, 1 } @a
        map { {%$_} } @a
        sort by @a
        sort(f(@a))
        sort $by @a
        open F, ">&", STDOUT or die
        split; split /,/
        sub f { pop } shift
        require A::B; require 5.006; require A::B
        defined &f, exists &$f, delete local $h{a}
        <F>, <$f>, <>, <<>>, <$f/*.c>
        sub f(&\@_) {} f { 1 } @a
        sub f($) {} f @a, 1
        sub f(*+) {} f(G, %h)
        sub c() {} c + 1
        sub CORE::GLOBAL::hex {} hex(1), CORE::hex(1)
        sub CORE::GLOBAL::require {} require A::B
      `),
    ).toMatchSnapshot();
  });

  test("quotes", () => {
    expect(
      trees(String.raw`
        'a\\b\'c\d', q{a{b}\}}, "\x41\101\cA\N{SPACE}\x{100}\e"
        "$a[0]$a->[1]{b}$a->c @a @$a[1] $a: a@ $a::b's"
        "$#a $#{$a} @{a}[0] @{[ 1 ]}"
        "a\L\u$b C\Ed\Q\U$e\E.\E."
        /^$a[0]$a[a-z]$a{1,2}$a{b}$a[$i]($|x)@-$/
        m'$a\b', m|a\|b|, m{a\{}, qr/a # $b¶/x, /(?#$a)\N{SPACE}/
        /a(?{ $x })\Q(?{\E/
        s{a} {$1\1}g, s/a/b;c/ee, $a !~ $b
        tr/a-c\-x-/\n/d, y'a-c'd'
        <<A . <<'B' . "c¶$a¶A¶$b¶B¶d"
        s/a/<<A/e¶b¶A
        <<~A¶   a¶¶  b¶  A
        0x_f, 0b11, 0o17, 017, 1_0.5e1, 1., 0x1.8p1, 18446744073709551615, 18446744073709551616, 1..2
      `),
    ).toMatchSnapshot();
  });

  test("statements", () => {
    expect(
      trees(
        `
        unless ($a) { 1 } elsif ((my $b) = 2) { $b } else { $b }
        A: B: while (my $l = <F>) { next A } continue { $l }
        1 until <F>
        for (my $i = 0; $i; $i++) { $i }
        for my ($k, $v) (%h) { $k }
        f() for 1, 2
        { a => 1 }
        { a, 1 }
        given (1) { when (2) { 3 } when ($a > 1) { 4 } default { 5 } }
        package A 1.0 { sub f :lvalue :prototype($) {} }
        my sub f { f() } f 1
        use A 1.0 qw(b)
        use A ()
        format =¶a @<< @*¶$a, $b¶# c¶d¶.
        1 +¶¶=pod¶¶=cut¶2¶__END__¶)
      `,
        V5_28,
      ),
    ).toMatchSnapshot();
  });

  test("features of 5.36", () => {
    expect(
      trees(
        `
        sub f($a, $b = $a, $=, @) { $b }
        $a isa A, $a &. ~.$b
        "$a->@* $a->$#*"
      `,
        V5_36,
      ),
    ).toMatchSnapshot();
  });
});

describe("source text", () => {
  test("a literal is characters under use utf8 only when it is not ASCII", () => {
    const [plain, accented, variable] = last("'a', '\xc3\xa9', $\xc3\xa9", HINT_UTF8).expression.items;
    expect([plain.utf8, accented.utf8, accented.value, variable.name]).toEqual([false, true, "é", "main::é"]);
    expect(last("'\xc3\xa9'").expression).toMatchObject({ utf8: false, value: "\xc3\xa9" });
  });

  test("CRLF, a byte-order mark and UTF-16 read as plain text", () => {
    expect(show(last("\xef\xbb\xbf<<A . 'c'\r\nb\r\nA\r\n"))).toBe('("b\\n" . "c")');
    expect(show(last("\xff\xfe'\0\xe9\0'\0"))).toBe('"é"');
  });

  test("the data section starts on the line after its marker", () => {
    expect(parse("package A;\n__DATA__ x\nb\n", host()).data).toMatchObject({ package: "A", text: "b\n", offset: 22 });
  });

  test("a line directive renumbers and renames what follows, beyond its block", () => {
    const { line, pragmas } = last('{\n#line 40 "other"\n1 }\n1');
    expect([line, pragmas.file]).toEqual([41, "other"]);
  });

  test("a source filter gets the text after the line of the use", () => {
    const compileTime = host(0, { filterSource: (rest) => rest().replaceAll("1", "2") });
    expect(show(parse("use F; 1;\n1;", compileTime).body.statements.slice(1))).toBe("1 2");
  });

  test("actions are performed in order, as soon as each is complete", () => {
    const compileTime = host();
    expect(() => parse("sub f { BEGIN {} } use A; )", compileTime)).toThrow(CompileError);
    expect(compileTime.actions.map(({ kind }) => kind)).toEqual(["PhaseBlock", "SubDefinition", "Use"]);
  });

  test("a foreach over an outer lexical has a binding of its own", () => {
    const [declaration, loop] = statements("my $x; for $x (1) { $x }");
    expect(loop.variables[0].binding).not.toBe(declaration.expression.target.binding);
    expect(loop.body.statements[0].expression.binding).toBe(loop.variables[0].binding);
  });
});

describe("errors", { timeout: 60_000 }, () => {
  const failure = (text, hints) => {
    try {
      parse(text, host(hints));
    } catch (error) {
      return error;
    }
  };

  test("queued errors come together, and carry the place of the first", () => {
    const error = failure("\n$x;\n$y;", HINT_STRICT_VARS | HINT_STRICT_SUBS);
    expect(error).toMatchObject({ file: "t.pl", line: 2, queued: true });
    expect(error.message.match(/Global symbol/g)).toHaveLength(2);
    expect(failure("'a")).toMatchObject({ line: 1, queued: false });
  });

  test("absurd nesting is an error, not a crash", () => {
    expect(failure("(".repeat(100_000)).message).toMatch(/^Code is nested too deeply/);
  });

  test("long chains cost no stack", () => {
    expect(last(`if (1) {}${" elsif (1) {}".repeat(10_000)}`).branches).toHaveLength(10_001);
    expect(last(`(${"1, ".repeat(200_000)})`).expression.items).toHaveLength(200_000);
    expect(last(`${"$a ? 1 : ".repeat(10_000)}1`).expression.kind).toBe("Conditional");
    expect(last(`${"$a . ".repeat(10_000)}1`).expression.kind).toBe("Binary");
  });

  test("a damaged program gives a tree or a CompileError", () => {
    const program = String.raw`my %h = (a => [1, "$x[0]{b} \x{41}\U@y"], b => sub ($) { s/a(?{ 1 })/<<E/e }); for my $k (sort
      { $a <=> $b } keys %h) { print STDERR $h{$k}->@* if -e $k or tr/a-z//; } format =
@<<
$x
.
`;
    let seed = 1;
    const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    for (let round = 0; round < 1000; round++) {
      const [cut, from] = [random(program.length), random(program.length)];
      const text = program.slice(0, cut) + program.slice(from, from + random(4)) + program.slice(cut + random(60));
      const error = failure(text);
      expect(error === undefined || error instanceof CompileError, text).toBe(true);
    }
  });
});
