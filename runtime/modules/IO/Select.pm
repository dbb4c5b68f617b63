package IO::Select;

# An object is a hash of what was added, by descriptor.

use strict;
use warnings::register;

our $VERSION = '1.49';

sub new {
    my ($class, @handles) = @_;
    my $self = bless {}, ref $class || $class || __PACKAGE__;
    $self->add(@handles);
    return $self;
}

# A handle, a descriptor's number, or an array that starts with either.
sub _fileno {
    my ($self, $handle) = @_;
    $handle = $handle->[0] if ref $handle eq 'ARRAY';
    return !defined $handle ? undef : $handle =~ /^\d+$/ ? $handle : fileno $handle;
}

sub add {
    my ($self, @handles) = @_;
    my @open = grep { defined $self->_fileno($_) } @handles;
    $self->{ $self->_fileno($_) } = $_ for @open;
    return scalar @open;
}

sub remove {
    my ($self, @handles) = @_;
    my $before = $self->count;
    for my $handle (@handles) {
        delete @$self{ $self->_fileno($handle) // grep { $self->{$_} eq $handle } keys %$self };
    }
    return $before - $self->count;
}

sub _numbers { sort { $a <=> $b } keys %{ $_[0] } }

sub count  { scalar keys %{ $_[0] } }
sub exists { $_[0]{ $_[0]->_fileno($_[1]) // '' } }

sub bits {
    my $bits;
    vec($bits //= '', $_, 1) = 1 for $_[0]->_numbers;
    return $bits;
}

sub handles {
    my ($self, $bits) = @_;
    return map { $self->{$_} } grep { !defined $bits || vec $bits, $_, 1 } $self->_numbers;
}

sub select {
    shift if defined $_[0] && !ref $_[0];
    my @sets = @_[ 0 .. 2 ];
    my @bits = map { $_ && $_->bits } @sets;
    return if CORE::select($bits[0], $bits[1], $bits[2], $_[3]) <= 0;
    return map { [ $sets[$_] ? $sets[$_]->handles($bits[$_]) : () ] } 0 .. 2;
}

sub _ready {
    my ($self, $kind, $timeout) = @_;
    return if !$self->count;
    my @sets = (undef) x 3;
    $sets[$kind] = $self;
    my @ready = __PACKAGE__->select(@sets, $timeout) or return;
    return @{ $ready[$kind] };
}

sub can_read      { $_[0]->_ready(0, $_[1]) }
sub can_write     { $_[0]->_ready(1, $_[1]) }
sub has_exception { $_[0]->_ready(2, $_[1]) }

sub has_error {
    warnings::warnif("Call to deprecated method 'has_error', use 'has_exception'");
    return $_[0] ? $_[0]->has_exception( $_[1] ) : ();
}

sub as_string {
    my ($self) = @_;
    my $bits = $self->bits;
    return join ' ', ref($self) . ':', defined $bits ? unpack('b*', $bits) : 'undef', $self->count, $self->_numbers;
}

1;
