# The same for a script that the optimiser sees whole.
use strict;
use warnings;
use feature 'state';

our $level = 0;
my ($seed, %tally) = (1);
sub random { $seed = ($seed * 75 + 74) % 65537; return $seed % $_[0] }
sub deeper { my ($limit) = @_; local $level = $level + 1; return $level < $limit ? deeper($limit) : $level }
sub serial { state $next = 0; return ++$next }
sub Point::new { my $class = shift; return bless { x => shift, y => 0.5 }, $class }
sub Point::move { my ($self, $by) = @_; $self->{x} += $by if @_ > 1; return $self }

my @points = map { Point->new(random(9)) } grep { $_ & 1 } 1 .. 6;
my $scaled = sub { $_[0] * 2 };
for my $point (@points) {
    my ($x, $y) = ($point->move(1)->{x}, $scaled->($point->{y}));
    $tally{ substr "p$x", 0, 2 } += sqrt($x * $x + $y / 3) + ((($x << 3) ^ serial()) & 0xff);
}
my $text = join ',', map { sprintf '%-4s %05.1f', $_, $tally{$_} } sort { $tally{$b} <=> $tally{$a} or $a cmp $b } keys %tally;
open my $in, '<', \$text or die "Cannot read: $!";
while (<$in>) {
    chomp;
    my ($first, $second) = split /,/;
    $tally{$1}++ while $first =~ /\G\s*([a-z]\w*|"(?:[^"\\]|\\.)*"|\d+(?:\.\d+)?)/gc;
    $text .= deeper(2) if $first =~ /^(\S+) +[^\]]*\d$/;
}
close $in;
