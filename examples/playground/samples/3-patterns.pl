# Patterns: named captures, recursion and /e.
use v5.36;

if ('released 2022-05-27' =~ /(?<year>\d{4})-(?<month>\d\d)/) {
    say "year $+{year}, month $+{month}";
}

my $balanced = qr/( \( (?: [^()]++ | (?1) )* \) )/x;
say for 'f(a, g(b)) + h(c) + broken(' =~ /$balanced/g;

say '3 apples and 12 pears' =~ s/(\d+)/$1 * 2/ger;
