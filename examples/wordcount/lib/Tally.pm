package Tally;
use strict;
use warnings;

sub new { bless { count => {} }, shift }

sub add {
    my ($self, @words) = @_;
    $self->{count}{ lc $_ }++ for @words;
    return $self;
}

sub top {
    my ($self, $limit) = @_;
    my $count = $self->{count};
    my @words = sort { $count->{$b} <=> $count->{$a} or $a cmp $b } keys %$count;
    splice @words, $limit if @words > $limit;
    return map { [ $_, $count->{$_} ] } @words;
}

1;
