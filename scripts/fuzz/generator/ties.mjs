// Tied variables, among the program's others. Some classes report each call, and some only what is stored.

const METHODS = {
  Scalar: {
    TIESCALAR: "bless [$_[1]], $_[0]",
    // Perl's `++` calls this twice for a float. Comparing a whole one makes it an integer, as it is to pl2js.
    FETCH: "builtin::created_as_number($_[0][0]) and $_[0][0] == 0; $_[0][0]",
    STORE: "$_[0][0] = $_[1]",
  },
  Array: {
    TIEARRAY: "bless [$_[1]], $_[0]",
    FETCH: "$_[0][$_[1]]",
    STORE: "$_[0][$_[1]] = $_[2]",
    FETCHSIZE: "scalar @{ $_[0] }",
    STORESIZE: "$#{ $_[0] } = $_[1] - 1",
    EXTEND: "",
    CLEAR: "@{ $_[0] } = ()",
    EXISTS: "exists $_[0][$_[1]]",
    DELETE: "delete $_[0][$_[1]]",
    PUSH: "my $self = shift; push @$self, @_",
    UNSHIFT: "my $self = shift; unshift @$self, @_",
    POP: "pop @{ $_[0] }",
    SHIFT: "shift @{ $_[0] }",
    SPLICE: "my $self = shift; splice @$self, $_[0], $_[1] // @$self, @_[2 .. $#_]",
  },
  Hash: {
    TIEHASH: "bless { a => $_[1] }, $_[0]",
    FETCH: "$_[0]{ $_[1] }",
    STORE: "$_[0]{ $_[1] } = $_[2]",
    CLEAR: "%{ $_[0] } = ()",
    EXISTS: "exists $_[0]{ $_[1] }",
    DELETE: "delete $_[0]{ $_[1] }",
    FIRSTKEY: "(sort keys %{ $_[0] })[0]",
    NEXTKEY: "(grep $_ gt $_[1], sort keys %{ $_[0] })[0]",
  },
  Handle: {
    TIEHANDLE: 'bless ["one\\n", "two"], $_[0]',
    PRINT: "1",
    PRINTF: "1",
    READLINE: "wantarray ? splice @{ $_[0] } : shift @{ $_[0] }",
    CLOSE: "1",
  },
};

function someClass(w, kind) {
  const reported = kind === "Handle" ? /./ : w.pick([/./, /^STORE$/, /^$/]);
  return w.class(`ProgTied${kind}`, () => [
    "no warnings;",
    ...Object.entries(METHODS[kind]).map(
      ([name, body]) => `sub ${name} { ${reported.test(name) ? `main::show("${name}", @_[1 .. $#_]); ` : ""}${body} }`,
    ),
  ]);
}

const tieFromSub = (w) => w.sub("tie_first", "tie $_[0], $_[1], $_[2]; return");

function handle(w) {
  const name = w.name("TH");
  w.line(`tie *${name}, "${someClass(w, "Handle")}";`);
  w.line(
    w.pick([
      `print ${name} (${w.list()});`,
      `printf ${name} ("%s", ${w.value()});`,
      `show(<${name}>);`,
      `${w.place()} = <${name}>;`,
    ]),
  );
  return `close(${name}); untie *${name};`;
}

export const ties = {
  statements: [
    (w, name = w.name("$v")) =>
      w.declare("scalars", name, `tie my ${name}, "${someClass(w, "Scalar")}", ${w.short()};`),
    (w, name = w.name("$v")) =>
      w.declare(
        "scalars",
        name,
        `my ${name} = 1; ${tieFromSub(w)}(${name}, "${someClass(w, "Scalar")}", ${w.short()});`,
      ),
    (w, name = w.name("v")) => w.declare("arrays", name, `tie my @${name}, "${someClass(w, "Array")}", ${w.short()};`),
    (w, name = w.name("v")) => w.declare("hashes", name, `tie my %${name}, "${someClass(w, "Hash")}", ${w.short()};`),
    (w) => `${w.sub("tie_global", `tie $Prog::k, "${someClass(w, "Scalar")}", 3 unless tied $Prog::k; return`)}();`,
    (w) => `untie ${w.scalar()};`,
    (w) => `show(tied ${w.pick([w.scalar(), `@${w.array()}`, `%${w.hash()}`])});`,
    handle,
  ],
};
