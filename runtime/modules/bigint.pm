# pl2js: last resort
package bigint;

use strict;
use warnings;
use Carp         ();
use Exporter     ();
use Math::BigInt ();
use overload     ();

our $VERSION   = '0.65';
our @ISA       = ('Exporter');
our @EXPORT    = qw(inf NaN);
our @EXPORT_OK = qw(PI e bpi bexp hex oct);

sub inf () { Math::BigInt->binf }
sub NaN () { Math::BigInt->bnan }
sub PI ()  { Math::BigInt->new(3) }
sub e ()   { Math::BigInt->new(2) }

sub bpi ($)   { Math::BigInt->new(3) }
sub bexp ($$) { Math::BigInt->new($_[0])->bexp($_[1]) }

sub accuracy   { shift; Math::BigInt->accuracy(@_) }
sub precision  { shift; Math::BigInt->precision(@_) }
sub round_mode { shift; Math::BigInt->round_mode(@_) }
sub div_scale  { shift; Math::BigInt->div_scale(@_) }

sub in_effect { ((caller($_[0] // 0))[10] // {})->{bigint} }

# As the built-in functions do, these stop at what is no digit.
sub hex (_) { Math::BigInt->from_hex(0 . ($_[0] =~ /\A(?:0?x)?((?:_?[\da-f])*)/i)[0] =~ tr/_//dr) }

sub oct (_) {
    my $text = $_[0] =~ s/\A\s+//r;
    return &hex($text) if $text =~ /\A0?x/i;
    return Math::BigInt->from_bin(0 . $1 =~ tr/_//dr) if $text =~ /\A0?b((?:_?[01])*)/i;
    return Math::BigInt->from_oct(0 . ($text =~ /\A(?:0?o)?((?:_?[0-7])*)/i)[0] =~ tr/_//dr);
}

# The whole part of a literal, in any base and with any exponent.
sub _literal {
    my $text = lc $_[0] =~ tr/_//dr;
    my ($prefix, $whole, $fraction, $exponent) =
        $text =~ /\A(0[xbo]|0(?=[0-7]*(?:\z|(?:\.[0-7]*)?p)))([\da-f]*)\.?([\da-f]*)(?:p(.*))?\z/;
    my ($base, $digit_size) = (2, $prefix && ({ '0x' => 4, '0b' => 1 }->{$prefix} // 3));
    ($base, $digit_size, $whole, $fraction, $exponent) = (10, 1, $text =~ /\A(\d*)\.?(\d*)(?:e(.*))?\z/) if !defined $prefix;
    $digit_size ||= 3;
    my $number = defined $prefix ? &oct("$prefix$whole$fraction") : Math::BigInt->new("0$whole$fraction" =~ s/\A0+(?=.)//r);
    my $shift  = ($exponent // 0) - $digit_size * length $fraction;
    return $shift < 0 ? $number->brsft(-$shift, $base) : $shift ? $number->blsft($shift, $base) : $number;
}

# There is no lexical override, so a global one asks whether the pragma holds where it is called.
sub _override_globally {
    return if our $overridden++;
    my ($hex, $oct) = map { defined &$_ ? \&$_ : undef } qw(CORE::GLOBAL::hex CORE::GLOBAL::oct);
    no warnings 'redefine';
    *CORE::GLOBAL::hex = sub (_) { in_effect(1) ? &hex($_[0]) : $hex ? $hex->($_[0]) : CORE::hex($_[0]) };
    *CORE::GLOBAL::oct = sub (_) { in_effect(1) ? &oct($_[0]) : $oct ? $oct->($_[0]) : CORE::oct($_[0]) };
}

sub import {
    my ($class, @words) = @_;
    my @names = @EXPORT;
    while (defined(my $word = shift @words)) {
        if    ($word =~ /\Aa(?:ccuracy)?\z/)       { $class->accuracy(shift @words) }
        elsif ($word =~ /\Ap(?:recision)?\z/)      { $class->precision(shift @words) }
        elsif ($word eq 'round_mode')              { $class->round_mode(shift @words) }
        elsif ($word =~ /\A(?:l|lib|try|only)\z/)  { shift @words }
        elsif (grep { $_ eq $word } @EXPORT_OK)    { push @names, $word }
        elsif ($word =~ /\Av(?:ersion)?\z/)        { printf "%-31s v%s\n", $_, $_->VERSION for $class, 'Math::BigInt'; exit }
        else                                       { Carp::croak("Unknown option '$word'") }
    }
    $^H{bigint} = 1;
    _override_globally();
    $class->export_to_level(1, $class, @names);
    overload::constant(map { $_ => \&_literal } qw(integer float binary));
}

sub unimport {
    delete $^H{bigint};
    overload::remove_constant(map { $_ => '' } qw(integer float binary));
}

1;
