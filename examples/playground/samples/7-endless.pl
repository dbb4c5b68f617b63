# Endless primes: press Stop when you have seen enough.
use v5.36;

my $found = 1;
CANDIDATE: for (my $n = 3; ; $n += 2) {
    for (my $d = 3; $d * $d <= $n; $d += 2) {
        next CANDIDATE if $n % $d == 0;
    }
    say "prime number $found is $n" if ++$found % 10_000 == 0;
}
