package Test::Builder::Assertions;
use strict;
use warnings;

# The comparisons of Test::Builder, each of which ends in its `ok`.

# The operators of `cmp_ok`, spelled out so that a test script needs no string eval.
my %OPERATORS = (
    '=='  => sub { $_[0] == $_[1] },  '!='  => sub { $_[0] != $_[1] },  '<=>' => sub { $_[0] <=> $_[1] },
    '<'   => sub { $_[0] < $_[1] },   '<='  => sub { $_[0] <= $_[1] },
    '>'   => sub { $_[0] > $_[1] },   '>='  => sub { $_[0] >= $_[1] },
    'eq'  => sub { $_[0] eq $_[1] },  'ne'  => sub { $_[0] ne $_[1] },  'cmp' => sub { $_[0] cmp $_[1] },
    'lt'  => sub { $_[0] lt $_[1] },  'le'  => sub { $_[0] le $_[1] },
    'gt'  => sub { $_[0] gt $_[1] },  'ge'  => sub { $_[0] ge $_[1] },
    '=~'  => sub { $_[0] =~ $_[1] },  '!~'  => sub { $_[0] !~ $_[1] },
    '&&'  => sub { $_[0] && $_[1] },  '||'  => sub { $_[0] || $_[1] },  '//'  => sub { $_[0] // $_[1] },
    'and' => sub { $_[0] and $_[1] }, 'or'  => sub { $_[0] or $_[1] },  'xor' => sub { $_[0] xor $_[1] },
    '&'   => sub { $_[0] & $_[1] },   '|'   => sub { $_[0] | $_[1] },   '^'   => sub { $_[0] ^ $_[1] },
    '+'   => sub { $_[0] + $_[1] },   '-'   => sub { $_[0] - $_[1] },   '*'   => sub { $_[0] * $_[1] },
    '/'   => sub { $_[0] / $_[1] },   '%'   => sub { $_[0] % $_[1] },   '**'  => sub { $_[0]**$_[1] },
    '<<'  => sub { $_[0] << $_[1] },  '>>'  => sub { $_[0] >> $_[1] },  '.'   => sub { $_[0] . $_[1] },
    'isa' => sub { ref $_[0] && UNIVERSAL::can( $_[0], 'isa' ) && $_[0]->isa( $_[1] ) },
);

sub _shown {
    my ( $value, $operator ) = @_;
    no warnings 'numeric';
    return 'undef' if !defined $value;
    return $operator =~ /^[=!]=\z/ ? ( ref $value ? $value + 0 : $value ) : "'$value'";
}

sub _explanation {
    my ( $got, $operator, $expected ) = @_;
    return sprintf "         got: %s\n    expected: %s\n", _shown( $got, $operator ), _shown( $expected, $operator )
      if $operator =~ /^(?:eq|==)\z/;
    no warnings;
    return sprintf "         got: %s\n    expected: anything else\n", _shown( $got, $operator )
      if $operator =~ /^(?:ne|!=)\z/ && defined $got == defined $expected && $got eq $expected;
    return sprintf "    %s\n        %s\n    %s\n", _shown( $got, 'eq' ), $operator, _shown( $expected, 'eq' );
}

sub cmp_ok {
    my ( $self, $got, $operator, $expected, $name ) = @_;
    my $compare = $OPERATORS{$operator} or $self->croak("$operator is not a valid comparison operator in cmp_ok()");
    local $Test::Builder::Level = $Test::Builder::Level + 1;
    my ( $holds, $error );
    {
        local ( $@, $!, $SIG{__DIE__} );
        eval { $holds = $compare->( $got, $expected ); 1 } or $error = $@;
    }
    return 1 if $self->ok( $holds, $name );
    my $rule = '-' x 36;
    $self->diag("An error occurred while using $operator:\n$rule\n$error\n$rule\n") if defined $error;
    return $self->diag( _explanation( $got, $operator, $expected ) );
}

# Here undef equals only undef.
sub _is {
    my ( $self, $operator, $got, $expected, $name ) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 2;
    return $self->cmp_ok( $got, $operator, $expected, $name ) if defined $got && defined $expected;
    my $same = !defined $got && !defined $expected;
    return $self->ok( $operator =~ /eq|==/ ? $same : !$same, $name ) || $self->diag( _explanation( $got, $operator, $expected ) );
}

sub is_eq    { shift->_is( 'eq', @_ ) }
sub is_num   { shift->_is( '==', @_ ) }
sub isnt_eq  { shift->_is( 'ne', @_ ) }
sub isnt_num { shift->_is( '!=', @_ ) }

sub maybe_regex {
    my ( undef, $pattern ) = @_;
    return $pattern if !defined $pattern || re::is_regexp($pattern);
    my ( $source, $flags ) = $pattern =~ m{^/(.*)/(\w*)\z}s ? ( $1, $2 ) : $pattern =~ /^m([^\w\s])(.+)\1(\w*)\z/s ? ( $2, $3 ) : ();
    return length $flags ? "(?$flags)$source" : $source;
}

sub _match {
    my ( $self, $wanted, $got, $pattern, $name ) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 2;
    my $usable = $self->maybe_regex($pattern);
    return $self->ok( 0, $name ) || $self->diag("    '$pattern' doesn't look much like a regex to me.") if !defined $usable;
    my $matches = ( $got // '' ) =~ /$usable/;
    return $self->ok( $wanted ? $matches : !$matches, $name )
      || $self->diag( sprintf "%18s%s\n    %13s '%s'\n", '', _shown( $got, 'eq' ), $wanted ? "doesn't match" : 'matches', $pattern );
}

sub like   { shift->_match( 1, @_ ) }
sub unlike { shift->_match( 0, @_ ) }

1;
