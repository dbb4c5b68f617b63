# pl2js: last resort
package Term::ANSIColor;

use strict;
use warnings;
use Exporter ();

our $VERSION = '5.01';
our @ISA     = ('Exporter');
our ($AUTOLOCAL, $AUTORESET, $EACHLINE, @COLORSTACK);

# Names and codes by turns. Where a code has two names, `uncolor` gives the one that sorts first.
my @HUES  = qw(black red green yellow blue magenta cyan white);
my @BASIC = qw(clear 0 reset 0 bold 1 dark 2 faint 2 italic 3 underline 4 underscore 4 blink 5 reverse 7 concealed 8);
for ([ '', 30 ], [ 'on_', 40 ], [ 'bright_', 90 ], [ 'on_bright_', 100 ]) {
    my ($prefix, $first) = @$_;
    push @BASIC, map { ("$prefix$HUES[$_]", $first + $_) } 0 .. $#HUES;
}
my @PALETTE = map { ($_->[0], "38;5;$_->[1]", "on_$_->[0]", "48;5;$_->[1]") }
    (map { [ "ansi$_", $_ ] } 0 .. 255),
    (map { [ sprintf('rgb%d%d%d', $_ / 36, $_ / 6 % 6, $_ % 6), 16 + $_ ] } 0 .. 215),
    (map { [ "grey$_", 232 + $_ ] } 0 .. 23);

sub _constants { map { uc $_[ 2 * $_ ] } 0 .. $#_ / 2 }

our %ATTRIBUTES  = (@BASIC, @PALETTE);
our @EXPORT      = qw(color colored);
our %EXPORT_TAGS = (
    constants    => [ _constants(@BASIC) ],
    constants256 => [ _constants(@PALETTE) ],
    pushpop      => [ _constants(@BASIC), qw(PUSHCOLOR POPCOLOR LOCALCOLOR) ],
);
our @EXPORT_OK = (qw(uncolor colorstrip colorvalid coloralias), map {@$_} @EXPORT_TAGS{qw(pushpop constants256)});

our %ATTRIBUTES_R;
$ATTRIBUTES_R{ $ATTRIBUTES{$_} } //= $_ for grep { !/ansi(\d+)/ || $1 < 16 } sort keys %ATTRIBUTES;

our %ALIASES;
for my $mapping (split /,/, ($ENV{ANSI_COLORS_ALIASES} // '') =~ s/\A\s+|\s+\z//gr) {
    my ($alias, $attributes) = split /\s*=\s*/, $mapping =~ s/\A\s+|\s+\z//gr, 2;
    if    (!$alias || !$attributes)                      { warn qq{Bad color mapping "$mapping"} }
    elsif (!eval { coloralias($alias, $attributes); 1 }) { warn $@ =~ s/ at .*//sr, qq{ in "$mapping"} }
}

sub croak { require Carp; Carp::croak(@_) }

sub _disabled { $ENV{ANSI_COLORS_DISABLED} || defined $ENV{NO_COLOR} }

sub _words { map { split ' ', lc } @_ }

# The codes of one attribute or alias, or none.
sub _codes {
    my ($name) = @_;
    return $ATTRIBUTES{$name}   if exists $ATTRIBUTES{$name};
    return @{ $ALIASES{$name} } if $ALIASES{$name};
    my ($background, @levels) = $name =~ /\A(on_)?r([0-9]+)g([0-9]+)b([0-9]+)\z/ or return;
    return if grep { $_ > 255 } @levels;
    return join ';', $background ? 48 : 38, 2, map { 0 + $_ } @levels;
}

sub color {
    return '' if _disabled();
    my @codes = map { my @found = _codes($_); @found ? @found : croak("Invalid attribute name $_") } _words(@_);
    return @codes ? "\e[" . join(';', @codes) . 'm' : undef;
}

sub colored {
    my $first = shift;
    my ($text, @attributes) = ref $first eq 'ARRAY' ? (join('', @_), @$first) : ($first, @_);
    return $text if _disabled();
    my $start = color(@attributes);
    return "$start$text\e[0m" if !defined $EACHLINE;
    return join '', map { $_ eq $EACHLINE ? $_ : "$start$_\e[0m" } grep {length} split /(\Q$EACHLINE\E)/, $text;
}

sub uncolor {
    my @names;
    for my $escape (map { s/\A\e\[//r =~ s/m\z//r } @_) {
        croak("Bad escape sequence $escape") if $escape !~ /\A(?:\d+;)*\d*\z/;
        for ($escape =~ /(0*[34]8;0*2;\d+;\d+;\d+|0*[34]8;0*5;\d+|\d+)/g) {
            my $code = s/\b0+(?=\d)//gr;
            my ($layer, @levels) = $code =~ /\A([34])8;2;(\d+);(\d+);(\d+)\z/;
            my $name = $layer && !grep({ $_ > 255 } @levels)
                ? sprintf('%sr%dg%db%d', $layer == 4 ? 'on_' : '', @levels)
                : $ATTRIBUTES_R{$code};
            push @names, $name // croak("No name for escape sequence $code");
        }
    }
    return @names;
}

sub colorstrip {
    my @plain = map { s/\e\[[\d;]*m//gr } @_;
    return wantarray ? @plain : join '', @plain;
}

sub colorvalid {
    for (_words(@_)) { () = _codes($_) or return }
    return 1;
}

sub coloralias {
    my ($alias, @attributes) = @_;
    if (@attributes) {
        croak(qq{Invalid alias name "$alias"})          if $alias !~ /\A[a-zA-Z0-9._-]+\z/;
        croak(qq{Cannot alias standard color "$alias"}) if exists $ATTRIBUTES{$alias};
        $ALIASES{$alias} = [ map { my @found = _codes($_); @found ? @found : croak(qq{Invalid attribute name "$_"}) } _words(@attributes) ];
    }
    return $ALIASES{$alias} ? join ' ', uncolor(@{ $ALIASES{$alias} }) : ();
}

sub PUSHCOLOR {
    my $text = join '', @_;
    my ($start) = $text =~ /\A((?:\e\[[\d;]+m)+)/;
    push @COLORSTACK, ($COLORSTACK[-1] // '') . ($start // '');
    return $text;
}

sub POPCOLOR {
    pop @COLORSTACK;
    return @COLORSTACK ? join('', $COLORSTACK[-1], @_) : RESET(@_);
}

sub LOCALCOLOR { PUSHCOLOR(@_) . POPCOLOR() }

while (my ($name, $code) = each %ATTRIBUTES) {
    no strict 'refs';
    *{ uc $name } = sub {
        return join '', @_ if _disabled();
        my $text = join '', "\e[${code}m", @_;
        return !@_ ? $text : $AUTOLOCAL ? LOCALCOLOR($text) : $AUTORESET ? "$text\e[0m" : $text;
    };
}

sub AUTOLOAD { croak("undefined subroutine &${\ our $AUTOLOAD} called") }

1;
