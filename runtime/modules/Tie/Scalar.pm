package Tie::Scalar;
use strict;
use Carp ();
use warnings::register;

our $VERSION = '1.06';

sub new { shift->TIESCALAR(@_) }

sub TIESCALAR {
    my ( $class, @arguments ) = @_;
    Carp::croak("$class must define either a TIESCALAR() or a new() method") if $class->can('new') == \&new;
    warnings::warnif("WARNING: calling ${class}->new since ${class}->TIESCALAR is missing");
    return $class->new(@arguments);
}

sub FETCH { Carp::croak( ref( $_[0] ) . " doesn't define a FETCH method" ) }
sub STORE { Carp::croak( ref( $_[0] ) . " doesn't define a STORE method" ) }

package Tie::StdScalar;

our @ISA = 'Tie::Scalar';

sub TIESCALAR { my ( $class, $value ) = @_; bless \$value, $class }
sub FETCH     { ${ $_[0] } }
sub STORE     { ${ $_[0] } = $_[1] }
sub DESTROY   { undef ${ $_[0] } }

1;
