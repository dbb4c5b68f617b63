// The columns of the matrix: every way to change, alias or pass a place, which is written `PLACE`. What a use puts in
// `@seen` is part of its outcome.

const ASSIGNING = [
  "PLACE = 7",
  "@seen = (PLACE = 7)",
  "(PLACE) = (7, 8)",
  "(PLACE, my $rest) = (7, 8, 9); @seen = $rest",
  "PLACE += 7",
  "PLACE .= 7",
  "PLACE x= 2",
  "PLACE |= 1",
  "PLACE ||= 7",
  "PLACE &&= 7",
  "PLACE //= 7",
  "PLACE++",
  "@seen = --PLACE",
  "undef PLACE",
  "{ local (PLACE) = (7, 8); @seen = PLACE }",
];

const EDITING = [
  "PLACE =~ s/\\d/7/",
  "PLACE =~ tr/1-4/a-d/",
  "PLACE =~ /\\d/g; @seen = pos(PLACE)",
  "@seen = chop(PLACE)",
  "local $/ = 2; @seen = chomp(PLACE)",
  "substr(PLACE, 0, 1) = 7",
  "substr(PLACE, 0, 1, 7)",
  "vec(PLACE, 0, 8) = 55",
  'open my $in, "<", \\"78"; read($in, PLACE, 2)',
  "push @{ +PLACE }, 7",
];

const ALIASING = [
  "my $ref = \\PLACE; $$ref = 7",
  "$$_ = 7 for \\(PLACE)",
  "\\my $alias = \\PLACE; $alias = 7",
  "$_ = 7 for PLACE",
  "for my $item (PLACE) { $item .= 7 }",
  "for my $item (PLACE) { push @seen, $item }",
  "for my $item (0 + @seen, PLACE) { $item++ }",
  "for my ($one, $two) (PLACE) { $one = 7 }",
  "for our $item (PLACE) { $item = 7 }",
  "for my $item (PLACE) { push @seen, sub { $item = 7 } } $_->() for splice @seen",
  "for my $item (PLACE) { push @seen, $item->{key} }",
  "@seen = map { $_ .= 7 } PLACE",
  "@seen = grep { s/\\d/7/ } PLACE",
  "@seen = grep { $_->{key} } PLACE",
  "List::Util::first(sub { $_ = 7; 0 }, PLACE)",
  "sub give :lvalue { $_[0]->() } give(sub :lvalue { PLACE }) = 7",
  "$_ = 7 for sub { PLACE }->()",
];

/** These call the subs of `subs.mjs`, whose package is written `HOME`. */
const PASSING = [
  "HOME::set_first(PLACE)",
  "HOME::edit_all(PLACE)",
  "@seen = HOME::edit_copies(PLACE)",
  "@seen = HOME::read_all(PLACE)",
  "@seen = HOME::are_same(PLACE, PLACE)",
  "${ HOME::refer(PLACE) } = 7",
  "HOME::hand_on(PLACE)",
  "HOME::jump(PLACE)",
  "HOME::set_scalar(PLACE)",
  "HOME::set_referent(PLACE)",
  "HOME->set_second(PLACE)",
  "my $code = \\&HOME::set_first; $code->(PLACE)",
  "HOME::first_place(PLACE) = 7",
  "HOME::edit_topic() for PLACE",
  "HOME::set_first($_) for PLACE",
  "for my $item (PLACE) { HOME::set_first($item) }",
];

export const USES = [
  ...[...ASSIGNING, ...EDITING, ...ALIASING, ...PASSING],
  "late(PLACE); sub late { $_[0] = 7 }",
  'utf8::upgrade(PLACE); @seen = map utf8::is_utf8($_) ? "characters" : "bytes", PLACE',
];
