#!/usr/bin/perl
# Prints the five most frequent words of the files named, or of standard input.
use strict;
use warnings;
use Tally;

my $tally = Tally->new;
$tally->add(/\w{4,}/g) while <>;
printf "%4d %s\n", $_->[1], $_->[0] for $tally->top(5);
