package Text::Tabs;

use strict;
use warnings;
use Exporter 'import';

our $VERSION = '2021.0814';
our @EXPORT  = qw(expand unexpand $tabstop);

our $tabstop = 8;

# Combining marks take up no column.
sub _width {
    my ($text) = @_;
    return $text =~ /[^\0-\xff]/ ? scalar(() = $text =~ /\PM/g) : length $text;
}

sub _expand_line {
    my ($line, @pieces) = split /\t/, $_[0], -1;
    $line .= ' ' x ($tabstop - _width($line) % $tabstop) . $_ for @pieces;
    return $line;
}

sub expand {
    my @results = map { defined() ? join '', map { _expand_line($_) } split /^/ : '' } @_;
    return wantarray ? @results : $results[0];
}

# Two or more spaces before a tab stop become a tab.
sub _unexpand_line {
    my @cells = _expand_line($_[0]) =~ /\G(\pM*(?:\PM\pM*){1,$tabstop})/g;
    for my $cell (@cells) {
        $cell =~ s/ {2,}\z/\t/ if _width($cell) == $tabstop;
    }
    return join '', @cells;
}

sub unexpand {
    my @results = map { defined() ? join "\n", map { /\t|  / ? _unexpand_line($_) : $_ } split /\n/, $_, -1 : '' } @_;
    return wantarray ? @results : $results[0];
}

1;
