# pl2js: last resort
package Text::Abbrev;

use strict;
use warnings;
use Exporter ();

our $VERSION = '1.02';
our @ISA     = ('Exporter');
our @EXPORT  = ('abbrev');

sub abbrev {
    return if !@_;
    my $given = ref $_[0] || ref \$_[0] eq 'GLOB';
    my $table = $given ? \%{ +shift } : {};
    my %words;
    for my $word (@_) {
        push @{ $words{ substr $word, 0, $_ } }, $word for 1 .. length($word) - 1;
    }
    %$table = ((map { @{ $words{$_} } == 1 ? ($_, $words{$_}[0]) : () } keys %words), map { ($_, $_) } @_);
    return $given ? () : wantarray ? %$table : $table;
}

1;
