package Text::Wrap;

use strict;
use warnings;
use warnings::register;
use Exporter 'import';
use Text::Tabs ();

our $VERSION   = '2021.0814';
our @EXPORT    = qw(wrap fill);
our @EXPORT_OK = qw($columns $break $huge);

our $columns    = 76;
our $break      = '(?=\s)\X';
our $huge       = 'wrap';
our $unexpand   = 1;
our $tabstop    = 8;
our $separator  = "\n";
our $separator2 = undef;

sub _room { $columns - 1 - Text::Tabs::_width(Text::Tabs::expand($_[0])) }

# Takes the next line from where the match position stands. Returns it with the break that ended it.
sub _next_line {
    my ($text, $room) = @_;
    return ($1, $2)                        if $$text =~ /\G((?>(?!\n)\PM\pM*){0,$room})($break|\n+|\z)/gcm;
    return ($1, $separator2 // $separator) if $huge eq 'wrap'     && $$text =~ /\G((?>(?!\n)\PM\pM*){$room})/gc;
    return ($1, $2)                        if $huge eq 'overflow' && $$text =~ /\G([^\n]*?)(?!(?<!\A)\pM)($break|\n+|\z)/gcm;
    die "couldn't wrap '$$text'" if $huge eq 'die';
    return;
}

sub wrap {
    my ($first_indent, $indent, @pieces) = map { $_ // '' } @_[ 0, 1 ], @_[ 2 .. $#_ ];
    local $Text::Tabs::tabstop = $tabstop;
    $pieces[$_] .= ' ' for grep { $pieces[$_] !~ /\s\z/ } 0 .. $#pieces - 1;
    my $text = Text::Tabs::expand(join '', @pieces);

    if (_room($indent) <= 0 && $indent ne '') {
        my $needed = $columns - _room($indent) + 1;
        warnings::warnif("Increasing \$Text::Wrap::columns from $columns to $needed to accommodate length of subsequent tab");
        $columns = $needed;
    }
    my ($lead, $room, $result, $ending) = ($first_indent, _room($first_indent), '');
    while ($text !~ /\G(?:$break)*\Z/gc) {
        my ($line, $found) = _next_line(\$text, $room > 0 ? $room : 0);
        if (!defined $line) {
            die "This shouldn't happen" if $columns >= 2;
            warnings::warnif("Increasing \$Text::Wrap::columns from $columns to 2");
            $columns = 2;
            return join '', @pieces;
        }
        my $joint = !defined $ending ? '' : !defined $separator2 ? $separator : $ending eq "\n" ? "\n" : $separator2;
        $result .= $unexpand ? Text::Tabs::unexpand("$joint$lead$line") : "$joint$lead$line";
        ($lead, $room, $ending) = ($indent, _room($indent), $found);
    }
    return $result . ($ending // '');
}

sub fill {
    my ($first_indent, $indent, @pieces) = map { $_ // '' } @_[ 0, 1 ], @_[ 2 .. $#_ ];
    my @paragraphs = map { wrap($first_indent, $indent, s/\s+/ /gr) } split /\n\s+/, join "\n", @pieces;
    return join $first_indent eq $indent ? "\n\n" : "\n", @paragraphs;
}

1;
