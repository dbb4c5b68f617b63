# Runs the files that standard input names, and prints a line for each: what it gave, or why it was refused or died.
use strict;
use List::Util ();
use Tie::Array;
use Tie::Hash;
use Tie::Scalar;
use lib ".";
use Other;

package Listed { use overload '@{}' => sub { $_[0]{items} }, fallback => 1 }

sub shown {
    my ($value) = @_;
    return "undef" if !defined $value;
    return "[" . join(",", map shown($_), @$value) . "]" if ref $value eq "ARRAY";
    return "{" . join(",", map "$_:" . shown($value->{$_}), sort keys %$value) . "}" if ref $value eq "HASH";
    return ref $value || $value =~ s/([^ -~])/sprintf "\\x%02x", ord $1/ger;
}

$| = 1;
chomp(my @files = <STDIN>);
for my $file (@files) {
    local $_;
    our $started = 0;
    my $result = do "./$file";
    my $outcome = $@ ? ($started ? "dies: " : "refused: ") . $@ =~ s/ at \S+ line \d+.*//sr : join " ", map shown($_), @$result;
    print $outcome =~ s/0x[0-9a-f]+/ADDRESS/gr =~ s/Pair\d+/Pair/gr =~ tr/\n/ /r, "\n";
}
