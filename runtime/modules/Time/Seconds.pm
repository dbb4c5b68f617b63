package Time::Seconds;

use strict;
use Exporter 'import';
use overload
    '0+'     => \&seconds,
    '""'     => \&seconds,
    '<=>'    => \&compare,
    '+'      => \&add,
    '-'      => \&subtract,
    '+='     => \&add_to,
    '-='     => \&subtract_from,
    '='      => \&copy,
    fallback => 1;

our $VERSION = '1.3401';
our @EXPORT  = qw(ONE_MINUTE ONE_HOUR ONE_DAY ONE_WEEK ONE_MONTH ONE_YEAR ONE_FINANCIAL_MONTH LEAP_YEAR NON_LEAP_YEAR);
our @EXPORT_OK = qw(cs_sec cs_mon);

sub cs_sec () { 0 }
sub cs_mon () { 1 }

sub ONE_MINUTE ()          { 60 }
sub ONE_HOUR ()            { 3_600 }
sub ONE_DAY ()             { 86_400 }
sub ONE_WEEK ()            { 604_800 }
sub ONE_MONTH ()           { 2_629_744 }
sub ONE_YEAR ()            { 31_556_930 }
sub ONE_FINANCIAL_MONTH () { 2_592_000 }
sub LEAP_YEAR ()           { 31_622_400 }
sub NON_LEAP_YEAR ()       { 31_536_000 }

sub new {
    my ($class, $seconds) = @_;
    $seconds //= 0;
    return bless \$seconds, $class;
}

# The two operands of an overloaded operator as numbers, in the order in which they were written.
sub _operands {
    my ($self, $other, $is_swapped) = @_;
    if (ref $other) {
        die "Can't use non Seconds object in operator overload" if !UNIVERSAL::isa($other, __PACKAGE__);
        $other = $other->seconds;
    }
    return $is_swapped ? ($other, $$self) : ($$self, $other);
}

sub compare  { my ($left, $right) = _operands(@_); $left <=> $right }
sub add      { my ($left, $right) = _operands(@_); Time::Seconds->new($left + $right) }
sub subtract { my ($left, $right) = _operands(@_); Time::Seconds->new($left - $right) }
sub copy     { Time::Seconds->new($_[0]->seconds) }

sub add_to        { ${ $_[0] } += (_operands(@_[ 0, 1 ]))[1]; $_[0] }
sub subtract_from { ${ $_[0] } -= (_operands(@_[ 0, 1 ]))[1]; $_[0] }

sub seconds          { ${ $_[0] } }
sub minutes          { $_[0]->seconds / 60 }
sub hours            { $_[0]->minutes / 60 }
sub days             { $_[0]->hours / 24 }
sub weeks            { $_[0]->days / 7 }
sub months           { $_[0]->days / 30.4368541 }
sub financial_months { $_[0]->days / 30 }
sub years            { $_[0]->days / 365.24225 }

sub pretty {
    my ($self) = @_;
    my $total = abs $self->seconds;
    my @parts;
    for ([ day => ONE_DAY ], [ hour => ONE_HOUR ], [ minute => ONE_MINUTE ], [ second => 1 ]) {
        my ($unit, $size) = @$_;
        my $count = int($total / $size);
        $total -= $count * $size;
        push @parts, "$count $unit" . ($count == 1 ? '' : 's') if $count || @parts || $size == 1;
    }
    return ($self->seconds < 0 ? 'minus ' : '') . join ', ', @parts;
}

1;
