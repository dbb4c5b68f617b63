package Test::More::Deep;
use strict;
use warnings;
use Scalar::Util qw(blessed refaddr reftype);

# The comparison behind `is_deeply`.

my $MISSING = \'Does not exist';

# An object that overloads `""` is compared as that string.
sub plain {
    my ($value) = @_;
    return blessed $value && $value->can('(""') ? "$value" : $value;
}

# Gives the first difference as [path, got, expected], or nothing. `$open` has the pairs being compared further out.
sub difference {
    my ( $got, $expected, $path, $open ) = @_;
    no warnings 'recursion';
    ( $got, $expected ) = ( plain($got), plain($expected) );
    my $here = [ $path, $got, $expected ];
    return defined $got || defined $expected ? $here : () if !defined $got || !defined $expected;
    return ref $got || ref $expected || $got ne $expected ? $here : () if !ref $got || !ref $expected;
    return if refaddr $got == refaddr $expected;
    my $type = reftype $got;
    return $here if $type ne reftype $expected || grep refaddr $_ == refaddr $MISSING, $got, $expected;
    return "$got" eq "$expected" ? () : $here if $type eq 'REGEXP';

    my $partner = $open->{ refaddr $got };
    return $partner == refaddr $expected ? () : $here if $partner;
    local $open->{ refaddr $got } = refaddr $expected;
    return difference( $$got, $$expected, [ @$path, '$' ], $open ) if $type =~ /^(?:REF|SCALAR|VSTRING)\z/;
    return $here if $type ne 'ARRAY' && $type ne 'HASH';

    my @keys = $type eq 'HASH' ? sort keys %{ keys %$got > keys %$expected ? $got : $expected } : 0 .. ( @$got > @$expected ? $#$got : $#$expected );
    for my $key (@keys) {
        my @pair = map $type eq 'HASH' ? ( exists $_->{$key} ? $_->{$key} : $MISSING ) : $key < @$_ ? $_->[$key] : $MISSING, $got, $expected;
        my ($found) = difference( @pair, [ @$path, $type eq 'HASH' ? "{$key}" : "[$key]" ], $open );
        return $found if $found;
    }
    return;
}

sub same { !( () = difference( $_[0], $_[1], [], {} ) ) }

sub report {
    my ( $path, @values ) = @{ $_[0] };
    my ( $place, $arrow ) = ( '$NAME', '->' );
    for my $step (@$path) {
        if ( $step eq '$' ) { $place = "\${$place}" }
        else                { $place .= $arrow . $step; $arrow = '' }
    }
    my @shown = map !defined() ? 'undef' : !ref() ? "'$_'" : refaddr $_ == refaddr $MISSING ? $$MISSING : "$_", @values;
    my $text  = sprintf "Structures begin differing at:\n%s = %s\n%s = %s\n",
      $place =~ s/\$NAME/     \$got/r, $shown[0], $place =~ s/\$NAME/\$expected/r, $shown[1];
    return $text =~ s/^/    /gmr;
}

1;
