# Everyday constructs, compiled and run when the package is built, to fill V8's code cache.
use strict;
use warnings;
package Sample;
our @ISA = ();
sub new { my ($class, %fields) = @_; return bless { %fields, items => [] }, $class }
sub add { my $self = shift; push @{ $self->{items} }, @_ or die "nothing added"; $self }
BEGIN {
    my %seen;
    for my $word (sort { $a cmp $b } map { lc } grep { /\w+/ } split ' ', 'one two three') {
        next unless defined $word && !exists $seen{$word};
        $seen{$word} += length $word;
        (my $copy = $word) =~ s/e$/E/;
        if ($copy eq 'onE') { print "$copy: $seen{$word}\n" } elsif ($1) { last } else { printf "%s\n", $copy }
    }
    my $count = 0;
    while ($count < 3) { $count++; local $_ = eval { Sample->new(size => $count)->add(1 .. $count) } }
}
