package Tie::Array;
use strict;
use Carp ();

our $VERSION = '1.07';

# A subclass defines TIEARRAY, FETCH, STORE, FETCHSIZE and STORESIZE. The rest is built on those.

sub DESTROY { }
sub EXTEND  { }
sub CLEAR   { $_[0]->STORESIZE(0) }
sub EXISTS  { Carp::croak( ref( $_[0] ) . " doesn't define an EXISTS method" ) }
sub DELETE  { Carp::croak( ref( $_[0] ) . " doesn't define a DELETE method" ) }
sub SHIFT   { scalar $_[0]->SPLICE( 0, 1 ) }
sub UNSHIFT { my ( $self, @values ) = @_; scalar $self->SPLICE( 0, 0, @values ) }

sub PUSH {
    my ( $self, @values ) = @_;
    my $size = $self->FETCHSIZE;
    $self->STORE( $size++, $_ ) for @values;
    return $size;
}

sub POP {
    my ($self) = @_;
    my $size = $self->FETCHSIZE or return undef;
    my $last = $self->FETCH( $size - 1 );
    $self->STORESIZE( $size - 1 );
    return $last;
}

sub SPLICE {
    my ( $self, $start, $length, @values ) = @_;
    my $size = $self->FETCHSIZE;
    $start //= 0;
    $start += $size if $start < 0;
    $start = $size if $start > $size;
    my $room = $size - $start;
    $length = !defined $length || $length > $room ? $room : $length < 0 ? $length + $room : $length;
    $length = 0 if $length < 0;

    my @removed = map scalar $self->FETCH($_), $start .. $start + $length - 1;
    my @moving  = $start + $length .. $size - 1;
    my $growth  = @values - $length;
    $self->EXTEND( $size + $growth ) if $growth > 0;
    $self->STORE( $_ + $growth, scalar $self->FETCH($_) ) for $growth > 0 ? reverse @moving : $growth < 0 ? @moving : ();
    $self->STORESIZE( $size + $growth ) if $growth < 0;
    $self->STORE( $start++, $_ ) for @values;
    return wantarray ? @removed : $removed[-1];
}

package Tie::StdArray;

our @ISA = 'Tie::Array';

sub TIEARRAY  { bless [], $_[0] }
sub FETCH     { $_[0][ $_[1] ] }
sub STORE     { $_[0][ $_[1] ] = $_[2] }
sub FETCHSIZE { scalar @{ $_[0] } }
sub STORESIZE { $#{ $_[0] } = $_[1] - 1 }
sub EXISTS    { exists $_[0][ $_[1] ] }
sub DELETE    { delete $_[0][ $_[1] ] }
sub CLEAR     { @{ $_[0] } = () }
sub POP       { pop @{ $_[0] } }
sub SHIFT     { shift @{ $_[0] } }
sub PUSH      { my $self = shift; push @$self, @_ }
sub UNSHIFT   { my $self = shift; unshift @$self, @_ }

sub SPLICE {
    my ( $self, $start, $length, @values ) = @_;
    return splice @$self, $start // 0, $length // scalar @$self, @values;
}

1;
