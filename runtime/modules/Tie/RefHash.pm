# pl2js: last resort
package Tie::RefHash;

use strict;
use warnings;
use Scalar::Util 'refaddr';
use Tie::Hash ();

our $VERSION = '1.40';
our @ISA     = ('Tie::Hash');

# The object holds pairs of key and value by the key's address, then values by their plain keys, then the keys that an
# iteration has yet to give.
sub TIEHASH {
    my $self = bless [ {}, {} ], shift;
    $self->STORE(splice @_, 0, 2) while @_;
    return $self;
}

sub FETCH {
    my ($self, $key) = @_;
    return ref $key ? ($self->[0]{ refaddr $key } // [])->[1] : $self->[1]{$key};
}

sub STORE {
    my ($self, $key, $value) = @_;
    ref $key ? $self->[0]{ refaddr $key } = [ $key, $value ] : ($self->[1]{$key} = $value);
    return $value;
}

sub DELETE {
    my ($self, $key) = @_;
    return ref $key ? (delete $self->[0]{ refaddr $key } // [])->[1] : delete $self->[1]{$key};
}

sub EXISTS {
    my ($self, $key) = @_;
    return ref $key ? exists $self->[0]{ refaddr $key } : exists $self->[1]{$key};
}

sub CLEAR { @{ $_[0] } = ({}, {}) }

sub FIRSTKEY {
    my ($self) = @_;
    $self->[2] = [ map({ $_->[0] } values %{ $self->[0] }), keys %{ $self->[1] } ];
    return $self->NEXTKEY;
}

sub NEXTKEY {
    my ($self) = @_;
    while (defined(my $key = shift @{ $self->[2] })) {
        return $key if EXISTS($self, $key);
    }
    return undef;
}

sub CLONE { }

sub STORABLE_freeze {
    my ($self) = @_;
    return ('Tie::RefHash/0.01', [ values %{ $self->[0] } ], $self->[1]);
}

sub STORABLE_thaw {
    my ($self, undef, undef, $pairs, $plain) = @_;
    @$self = ({ map { refaddr $_->[0] => $_ } @$pairs }, $plain);
    return $self;
}

package Tie::RefHash::Nestable;

our @ISA = ('Tie::RefHash');

sub STORE {
    my ($self, $key, $value) = @_;
    if (ref $value eq 'HASH' && !tied %$value) {
        my @entries = %$value;
        tie %$value, ref $self, @entries;
    }
    return $self->SUPER::STORE($key, $value);
}

1;
