// Method calls, whose targets change while the program runs.
import { attempt } from "./control.mjs";
import { inSomeContext } from "./subs.mjs";

const BASE = [
  "sub new { my ($class, %args) = @_; bless {%args}, $class }",
  "sub get { $_[0]{value} }",
  "sub set { $_[0]{value} = $_[1]; return }",
  "sub both { my $self = shift; $self->{value} = shift if @_; $self->{value} }",
  "sub place :lvalue { $_[0]{value} }",
  "sub fill { $_[1] = $_[0]{value} }",
  "sub describe { my ($self, $extra) = @_; (ref $self, $self->get, $extra) }",
];

const DERIVED = [
  'our @ISA = "ProgBase";',
  'sub get { my $self = shift; "d" . ($self->SUPER::get(@_) // "") }',
  'sub set { $_[1] = "taken"; shift->SUPER::set(@_) }',
];

function someClass(w) {
  w.class("ProgBase", () => BASE);
  return w.oneIn(2) ? "ProgBase" : w.class("ProgDerived", () => DERIVED);
}

const CHANGES = [
  'no warnings; *ProgBase::get = sub { "replaced" }',
  'no warnings; *ProgBase::both = sub { $_[1] = "edited" if @_ > 1; 1 }',
  'no warnings; *ProgDerived::describe = sub { "own" }',
  '@ProgDerived::ISA = ("ProgOther", "ProgBase"); no warnings; *ProgOther::both = sub { "other" }',
];

function use(w, it) {
  const method = w.word("get set both fill describe");
  return w.oneOf(
    () => inSomeContext(w, `${it}->${method}(${w.scalar()})`),
    () => inSomeContext(w, `${it}->${method}(${w.place()})`),
    () => `${it}->place ${w.pick(["= 4", '.= "p"', "=~ s/./-/"])};`,
    () => `{ my $method = ${w.pick([`"${method}"`, `${it}->can("${method}")`])}; show(${it}->$method(${w.place()})) }`,
    () => `for (1, 2) { show(${it}->${method}(${w.place()})); ${change(w)} }`,
    () => `{ no warnings; local *ProgBase::${method} = sub { "local" }; show(${it}->${method}(${w.place()})) }`,
    () => `bless ${it}, "${someClass(w)}";`,
    () => attempt(`${it}->missing`),
  );
}

function change(w) {
  const index = w.below(CHANGES.length);
  return `${w.sub(`change${index}`, `${CHANGES[index]}; return`)}();`;
}

export const classes = {
  statements: [
    (w, it = w.name("$o"), name = someClass(w)) => {
      w.line(`my ${it} = ${w.pick([`${name}->new`, `"${name}"->new`])}(value => ${w.short()});`);
      for (let count = 1 + w.below(4); count > 0; count--) w.line(use(w, it));
      w.declare("scalars", `${it}->{value}`);
    },
  ],
};
