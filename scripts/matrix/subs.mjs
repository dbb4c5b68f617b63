// The subs that places and uses call. A pair that calls one is tried with it in the same file, and in another.

export const SUBS = {
  scalar_place: ":lvalue { our $scalar }",
  scalar_value: "{ our $scalar }",
  array_place: ":lvalue { our @array }",
  field_place: ":lvalue { $_[0]{field} }",
  first_place: ":lvalue { $_[0] }",
  set_first: "{ $_[0] = 7; return }",
  set_second: "{ shift; $_[0] = 7; return }",
  set_scalar: "($) { $_[0] = 7; return }",
  set_referent: "(\\[$@]) { if (ref $_[0] eq 'ARRAY') { @{ $_[0] } = 7 } else { ${ $_[0] } = 7 } return }",
  edit_all: "{ $_ .= 7 for @_; return }",
  edit_copies: "{ my ($one, $two) = @_; $one .= 7; return ($one, $two) }",
  edit_topic: "{ s/\\d/7/; return }",
  read_all: "{ return (scalar @_, $_[0], $_[-1]) }",
  are_same: "{ return @_ && \\$_[0] == \\$_[ @_ / 2 ] ? 'same' : 'different' }",
  refer: "{ return \\$_[0] }",
  hand_on: "{ my $code = sub { $_[0] = 7 }; &$code; return }",
  jump: "{ my $code = sub { $_[0] = 7; return }; goto &$code }",
};
