# Standard modules: JSON, lists and dates.
use v5.36;
use JSON::PP;
use List::Util qw(max sum);
use POSIX qw(strftime);

my $readings = decode_json '{"Seoul": [3, 7, 12], "Lima": [19, 22]}';

my %summary = map {
    my @degrees = $readings->{$_}->@*;
    $_ => { high => max(@degrees), mean => int(sum(@degrees) / @degrees) }
} keys %$readings;

say strftime '%A, %d %B %Y', gmtime 1_700_000_000;
print JSON::PP->new->canonical->pretty->encode(\%summary);
