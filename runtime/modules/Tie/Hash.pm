package Tie::Hash;
use strict;
use Carp ();
use warnings::register;

our $VERSION = '1.06';

sub new { shift->TIEHASH(@_) }

sub TIEHASH {
    my ( $class, @arguments ) = @_;
    Carp::croak("$class doesn't define a TIEHASH method") if $class->can('new') == \&new;
    warnings::warnif("WARNING: calling ${class}->new since ${class}->TIEHASH is missing");
    return $class->new(@arguments);
}

sub EXISTS { Carp::croak( ref( $_[0] ) . " doesn't define an EXISTS method" ) }

sub CLEAR {
    my ($self) = @_;
    my @keys;
    for ( my $key = $self->FIRSTKEY; defined $key; $key = $self->NEXTKEY($key) ) { push @keys, $key }
    $self->DELETE($_) for @keys;
}

package Tie::StdHash;

sub TIEHASH  { bless {}, $_[0] }
sub FETCH    { $_[0]{ $_[1] } }
sub STORE    { $_[0]{ $_[1] } = $_[2] }
sub EXISTS   { exists $_[0]{ $_[1] } }
sub DELETE   { delete $_[0]{ $_[1] } }
sub CLEAR    { %{ $_[0] } = () }
sub FIRSTKEY { keys %{ $_[0] }; each %{ $_[0] } }
sub NEXTKEY  { each %{ $_[0] } }
sub SCALAR   { scalar %{ $_[0] } }

# The object is an array: the hash, then the other arguments of `tie`.
package Tie::ExtraHash;

sub TIEHASH  { my ( $class, @extra ) = @_; bless [ {}, @extra ], $class }
sub FETCH    { $_[0][0]{ $_[1] } }
sub STORE    { $_[0][0]{ $_[1] } = $_[2] }
sub EXISTS   { exists $_[0][0]{ $_[1] } }
sub DELETE   { delete $_[0][0]{ $_[1] } }
sub CLEAR    { %{ $_[0][0] } = () }
sub FIRSTKEY { keys %{ $_[0][0] }; each %{ $_[0][0] } }
sub NEXTKEY  { each %{ $_[0][0] } }
sub SCALAR   { scalar %{ $_[0][0] } }

1;
