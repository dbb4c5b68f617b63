package Time::Piece::Parser;

# Reads a time as BSD's strptime does, for Time::Piece.

use strict;
use Time::Local ();

my %COMPOSITES = (
    D => '%m/%d/%y', F => '%Y-%m-%d', R => '%H:%M', T => '%H:%M:%S', r => '%I:%M:%S %p',
    c => '%a %d %b %Y %I:%M:%S %p', x => '%a %d %b %Y', X => '%H:%M:%S',
);

# The field that a directive sets, its most digits, and its least and greatest value.
my %NUMBERS = (
    S => [ second => 2, 0, 60 ], M => [ minute => 2, 0, 59 ], H => [ hour => 2, 0, 24 ], k => [ hour => 2, 0, 24 ],
    I => [ hour => 2, 0, 12 ], l => [ hour => 2, 0, 12 ], d => [ day => 2, 0, 31 ], e => [ day => 2, 0, 31 ],
    m => [ month => 2, 1, 12 ], Y => [ year => 4, 1900, 9999 ], y => [ year => 2, 0, 99 ], C => [ century => 2, 19, 99 ],
    j => [ year_day => 3, 1, 366 ], w => [ ignored => 1, 0, 6 ], u => [ ignored => 1, 1, 7 ],
    U => [ ignored => 2, 0, 53 ], V => [ ignored => 2, 0, 53 ], W => [ ignored => 2, 0, 53 ],
);

my @DAYS   = qw(Sunday Monday Tuesday Wednesday Thursday Friday Saturday);
my @MONTHS = qw(January February March April May June July August September October November December);

# Counts from 1. A name may be cut to three letters.
sub _name {
    my ($text, @names) = @_;
    for my $index (0 .. $#names) {
        my $short = substr $names[$index], 0, 3;
        return $index + 1 if $$text =~ /\G(?:$names[$index]|$short)/gci;
    }
    return 0;
}

sub _number {
    my ($text, $time, $letter) = @_;
    my ($field, $digits, $least, $greatest) = @{ $NUMBERS{$letter} };
    return 1 if $letter =~ /[MSYy]/ && $$text =~ /\G(?=\s|\z)/;
    $$text =~ /\G([0-9]{1,$digits})/gc && $1 >= $least && $1 <= $greatest or return 0;
    $time->{$field} = $letter ne 'y' ? $1 : $1 < 69 ? 2000 + $1 : 1900 + $1;
    $time->{year}   = 100 * $1 if $letter eq 'C';
    return 1;
}

sub _directive {
    my ($text, $time, $letter) = @_;
    return _number($text, $time, $letter) if $NUMBERS{$letter};
    return _name($text, @DAYS)                    if $letter =~ /[aA]/;
    return $time->{month} = _name($text, @MONTHS) if $letter =~ /[bBh]/;
    return $$text =~ /\G%/gc                      if $letter eq '%';
    return $$text =~ /\G\s+/gc                    if $letter =~ /[nt]/;
    if ($letter =~ /[pP]/) {
        $$text =~ /\G([AP])M/gci && $time->{hour} <= 12 or return 0;
        $time->{hour} = $time->{hour} % 12 + (uc $1 eq 'P' ? 12 : 0);
    }
    elsif ($letter eq 's') {
        $$text =~ /\G(-?[0-9]+)/gc or return 0;
        my @fields = gmtime $1;
        @$time{qw(second minute hour day month year)} = (@fields[ 0 .. 3 ], $fields[4] + 1, $fields[5] + 1900);
    }
    elsif ($letter eq 'z') {
        $$text =~ /\G([-+])([0-9]{2}):?([0-9]{2})?/gc or return 0;
        $time->{offset} = ($1 eq '-' ? -60 : 60) * (60 * $2 + ($3 // 0));
    }
    elsif ($letter eq 'Z') {
        $$text =~ /\G[A-Z]+/gc;
    }
    return 1;
}

# Returns the seconds since 1970 on the clock that the text shows, and what is left of the text. Nothing if it does not fit.
sub parse {
    my ($text, $format) = @_;
    my %time = (second => 0, minute => 0, hour => 0, day => 1, month => 1, year => 1970, offset => 0);
    $format =~ s{%[EO]?(.)}{$COMPOSITES{$1} // "%$1"}gse;
    pos $text = 0;
    for my $piece ($format =~ /%.|./gs) {
        last if pos $text == length $text;
        if    (length $piece == 2) { _directive(\$text, \%time, substr $piece, 1) or return }
        elsif ($piece =~ /\s/)     { $text =~ /\G\s+/gc }
        else                       { $text =~ /\G\Q$piece/gc or return }
    }
    @time{qw(month day)} = (1, $time{year_day}) if $time{year_day};
    my $clock = Time::Local::timegm_nocheck(@time{qw(second minute hour day)}, $time{month} - 1, $time{year});
    return ($clock - $time{offset}, substr $text, pos $text);
}

1;
