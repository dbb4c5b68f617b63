# pl2js: last resort
package IO::Poll;

# An object has, by descriptor, the handles with their masks, and the events of the last poll.

use strict;
use Exporter ();
use IO::Handle ();

our $VERSION   = '1.49';
our @ISA       = ('Exporter');
our @EXPORT    = qw(POLLIN POLLOUT POLLERR POLLHUP POLLNVAL);
our @EXPORT_OK = qw(POLLPRI POLLRDNORM POLLWRNORM POLLRDBAND POLLWRBAND POLLNORM);

sub new { bless { watched => {}, events => {} }, $_[0] }

sub mask {
    my ( $self, $handle, @mask ) = @_;
    my $number = fileno $handle // return undef;
    $self->remove($handle) if @mask && !$mask[0];
    $self->{watched}{$number}{$handle} = [ $handle, $mask[0] ] if $mask[0];
    my $entry = $self->{watched}{$number} && $self->{watched}{$number}{$handle};
    return $entry ? $entry->[1] : ();
}

sub remove {
    my ( $self, $handle ) = @_;
    for my $number ( keys %{ $self->{watched} } ) {
        delete $self->{watched}{$number}{$handle};
        delete $_->{$number} for %{ $self->{watched}{$number} } ? () : @$self{qw(watched events)};
    }
    return;
}

sub poll {
    my ( $self, $seconds ) = @_;
    my @pairs;
    for my $number ( keys %{ $self->{watched} } ) {
        push @pairs, $number, 0;
        $pairs[-1] |= $_->[1] for values %{ $self->{watched}{$number} };
    }
    my $count = _poll( defined $seconds ? 1000 * $seconds : -1, @pairs );
    $self->{events} = $count > 0 ? {@pairs} : {};
    return $count;
}

# Some events come unasked.
sub events {
    my ( $self, $handle ) = @_;
    my $mask = $self->mask($handle) or return 0;
    return ( $self->{events}{ fileno $handle } // 0 ) & ( $mask | POLLHUP | POLLERR | POLLNVAL );
}

sub handles {
    my ( $self, @mask ) = @_;
    my @handles = map $_->[0], map values %{ $self->{watched}{$_} }, sort { $a <=> $b } keys %{ $self->{watched} };
    return @mask ? grep $self->events($_) & ( $mask[0] // 0 ), @handles : @handles;
}

1;
