# Counting words: click a line to see what it became.
my %count;
while (my $line = <DATA>) {
    $count{ lc $1 }++ while $line =~ /(\w+)/g;
}

my @ranked = sort {
    $count{$b} <=> $count{$a} or $a cmp $b
} keys %count;

for my $word (@ranked[ 0 .. 5 ]) {
    printf "%-8s %s\n", $word, '#' x $count{$word};
}

__DATA__
The quick camel crossed the desert, and the desert
was wide, and the camel was patient, and the night
came, and the camel slept under the stars.
