# pl2js: last resort
package Math::Complex;

use strict;
use warnings;
use Exporter ();

our $VERSION = '1.5902';
our @ISA     = ('Exporter');

our %EXPORT_TAGS = (
    pi   => [qw(pi pi2 pi4 pip2 pip4 Inf)],
    trig => [
        qw(pi tan csc cosec sec cot cotan asin acos atan acsc acosec asec acot acotan
            sinh cosh tanh csch cosech sech coth cotanh asinh acosh atanh acsch acosech asech acoth acotanh)
    ],
);
our @EXPORT    = (qw(i Re Im rho theta arg sqrt log ln log10 logn cbrt root cplx cplxe atan2), @{ $EXPORT_TAGS{trig} });
our @EXPORT_OK = @{ $EXPORT_TAGS{pi} };

use subs qw(abs sqrt exp log sin cos atan2);

use overload
    '+'   => sub { _sum($_[0], $_[1], 1) },
    '-'   => sub { _sum(_in_order(@_), -1) },
    '*'   => \&_product,
    '/'   => sub { _quotient(_in_order(@_)) },
    '**'  => sub { _power(_in_order(@_)) },
    '=='  => sub { Re($_[0]) == Re($_[1]) && Im($_[0]) == Im($_[1]) },
    '<=>' => sub { my ($x, $y) = _in_order(@_); Re($x) <=> Re($y) || Im($x) <=> Im($y) },
    'neg' => sub { $_[0]{cartesian} ? ref($_[0])->make(-Re($_[0]), -Im($_[0])) : ref($_[0])->emake(-rho($_[0]), arg($_[0])) },
    '~'   => sub { $_[0]{cartesian} ? ref($_[0])->make(Re($_[0]), -Im($_[0])) : ref($_[0])->emake(rho($_[0]), -arg($_[0])) },
    '='   => sub { bless { %{ $_[0] } }, ref $_[0] },
    '""'  => \&_text,
    'atan2' => sub { atan2(_in_order(@_)) },
    map { my $function = \&$_; $_ => sub { $function->($_[0]) } } qw(abs sqrt exp log sin cos);

sub pi ()   { 4 * CORE::atan2(1, 1) }
sub pi2 ()  { 2 * pi }
sub pi4 ()  { 4 * pi }
sub pip2 () { pi / 2 }
sub pip4 () { pi / 4 }
sub Inf     { 9**9**9 }
sub i ()    { __PACKAGE__->make(0, 1) }

sub _in_order { $_[2] ? @_[ 1, 0 ] : @_[ 0, 1 ] }
sub _class    { ref $_[0] || ref $_[1] || __PACKAGE__ }

sub _die {
    my $depth = 0;
    $depth++ while caller($depth) =~ /\AMath::(?:Complex|Trig)\z/;
    die sprintf "%sDied at %s line %d.\n", $_[0], (caller $depth)[ 1, 2 ];
}

# `$culprit` is what was 0, or is empty if that goes without saying.
sub _singular {
    my ($call, $fault, $culprit) = @_;
    my $role = $fault =~ /Division/ ? 'divisor' : 'argument';
    _die("$call: $fault.\n" . (defined $culprit ? "(Because in the definition of $call, the $role " . ($culprit && "$culprit ") . "is 0)\n" : ''));
}
sub _no_divisor   { _singular($_[0], 'Division by zero',  $_[1]) }
sub _no_logarithm { _singular($_[0], 'Logarithm of zero', $_[1]) }

# Making numbers. Each keeps the form that it was made in, `cartesian` or `polar`, and is shown in that by default.

my $REAL = qr/[-+]?(?:(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d+)?|inf)/i;

sub _checked {
    my ($maker, $part, $value) = @_;
    return 0 + $value =~ tr/_//dr if $value =~ /_/ && $value =~ /\A$REAL\z/;
    return 0 + $value             if $value =~ /\A\s*(?:$REAL|-?nan)\s*\z/i;
    die "Math::Complex::$maker: Cannot take $part of '$value'.\n";
}

sub _parsed {
    my ($class, $text) = (shift, shift =~ s/\s+//gr);
    if (my ($rho, $theta) = $text =~ /\A\[($REAL)(?:,(.*))?\]\z/) {
        my ($sign, $times, $over) = ($theta //= 0) =~ /\A([-+]?)($REAL)?pi(?:\/(\d+))?\z/;
        return $class->emake($rho, defined $sign ? ($sign . ($times // 1)) * pi / ($over // 1) : $theta);
    }
    return $class->make($1, $2 // 0) if $text =~ /\A\(($REAL)(?:,($REAL))?\)\z/;
    my ($re, $im) = $text =~ /\A(?:($REAL)(?=[-+]|\z))?(?:($REAL|[-+]?)i)?\z/;
    return $class->make($re // 0, defined $im ? $im =~ s/\A([-+]?)\z/${1}1/r : 0);
}

sub make {
    my ($class, $re, $im) = @_;
    return _parsed($class, $re) if @_ == 2 && !ref $re;
    my @parts = (_checked('make', 'real part', Re($re // 0)), _checked('make', 'imaginary part', ref $im ? Im($im) : $im // 0));
    return bless { cartesian => \@parts }, $class;
}

sub emake {
    my ($class, $rho, $theta) = @_;
    return _parsed($class, $rho =~ /\A\s*$REAL\s*\z/ ? "[$rho]" : $rho) if @_ == 2 && !ref $rho;
    $rho   = _checked('emake', 'rho',   ref $rho   ? rho($rho)   : $rho   // 0);
    $theta = _checked('emake', 'theta', ref $theta ? arg($theta) : $theta // 0);
    ($rho, $theta) = (-$rho, $theta <= 0 ? $theta + pi : $theta - pi) if $rho < 0;
    return bless { polar => [ $rho, $theta ] }, $class;
}

sub new   {&make}
sub cplx  { __PACKAGE__->make(@_) }
sub cplxe { __PACKAGE__->emake(@_) }

sub _xy {
    my ($z) = @_;
    return ($z, 0)              if !ref $z;
    return @{ $z->{cartesian} } if $z->{cartesian};
    my ($rho, $theta) = @{ $z->{polar} };
    return ($rho * CORE::cos($theta), $rho * CORE::sin($theta));
}

sub _rho_theta {
    my ($z) = @_;
    return @{ $z->{polar} } if ref $z && $z->{polar};
    my ($x, $y) = _xy($z);
    return $x || $y ? (CORE::sqrt($x * $x + $y * $y), CORE::atan2($y, $x)) : (0, 0);
}

sub _part {
    my ($form, $index, $z, @new) = @_;
    my @parts = $form eq 'polar' ? _rho_theta($z) : _xy($z);
    return $parts[$index] if !@new;
    $z->{display_format} = { $z->display_format };
    delete @$z{qw(cartesian polar)};
    $z->{$form} = \@parts;
    return $parts[$index] = $new[0];
}

sub _principal { $_[0] > pi ? $_[0] - pi2 : $_[0] <= -pi() ? $_[0] + pi2 : $_[0] }

sub Re    { _part('cartesian', 0, @_) }
sub Im    { _part('cartesian', 1, @_) }
sub abs   { my $z = @_ ? shift : $_; ref $z ? _part('polar', 0, $z, @_) : CORE::abs($z) }
sub arg   { ref $_[0] ? _principal(_part('polar', 1, @_)) : $_[0] }
sub rho   {&abs}
sub theta {&arg}

# Arithmetic

sub _sum {
    my ($left, $right, $sign) = @_;
    return _class($left, $right)->make(Re($left) + $sign * Re($right), Im($left) + $sign * Im($right));
}

sub _are_polar { !grep { !ref || !$_->{polar} } @_ }

sub _product {
    my ($left, $right) = @_;
    return ref($left)->emake(rho($left) * rho($right), _principal(arg($left) + arg($right))) if _are_polar($left, $right);
    my ($x, $y, $u, $v) = map { _xy($_) } $left, $right;
    return ref($left)->make(ref $right ? ($x * $u - $y * $v, $x * $v + $y * $u) : ($x * $u, $y * $u));
}

sub _quotient {
    my ($left, $right) = @_;
    _no_divisor("$left/0") if $right == 0;
    my $class = _class($left, $right);
    return $class->emake(rho($left) / rho($right), _principal(arg($left) - arg($right))) if _are_polar($left, $right);
    my ($x, $y, $u, $v) = map { _xy($_) } $left, $right;
    my $norm = $u * $u + $v * $v;
    return $class->make($v ? (($x * $u + $y * $v) / $norm, ($y * $u - $x * $v) / $norm) : ($x / $u, $y / $u));
}

sub _power {
    my ($base, $exponent) = @_;
    return 1 if $exponent == 0 || $base == 1;
    return 0 if $base == 0 && Re($exponent) > 0;
    my $power = exp($exponent * log($base));
    return ref $power ? ref($power)->make(_xy($power)) : $power;
}

sub sqrt {
    my $z = @_ ? shift : $_;
    my ($x, $y) = _xy($z);
    return $x < 0 ? cplx(0, CORE::sqrt(-$x)) : CORE::sqrt($x) if $y == 0;
    my ($rho, $theta) = _rho_theta($z);
    return ref($z)->emake(CORE::sqrt($rho), $theta / 2);
}

sub cbrt {
    my ($z) = @_;
    return $z == 0 ? 0 : ($z <=> 0) * CORE::exp(CORE::log(CORE::abs($z)) / 3) if !ref $z;
    my ($rho, $theta) = _rho_theta($z);
    return $rho == 0 ? 0 : ref($z)->emake(CORE::exp(CORE::log($rho) / 3), $theta / 3);
}

sub root {
    my ($z, $count, @wanted) = @_;
    _die("Root '$count' illegal, root rank must be positive integer.\n") if $count < 1 || $count != int $count;
    my ($rho, $theta) = _rho_theta($z);
    my @roots = map { _class($z)->emake($rho**(1 / $count), $theta / $count + $_ * (pi2 / $count)) } @wanted ? @wanted : 0 .. $count - 1;
    $_->display_format('cartesian') for ref $z && $z->{cartesian} ? @roots : ();
    return @wanted ? $roots[0] : @roots;
}

sub exp {
    my $z = @_ ? shift : $_;
    return ref $z ? ref($z)->emake(CORE::exp(Re($z)), Im($z)) : CORE::exp($z);
}

sub log {
    my $z = @_ ? shift : $_;
    _no_logarithm('log') if $z == 0;
    return $z > 0 ? CORE::log($z) : cplx(CORE::log(-$z), pi) if !ref $z;
    return ref($z)->make(CORE::log(rho($z)), arg($z));
}

sub ln    {&log}
sub log10 { log($_[0]) * (1 / CORE::log(10)) }
sub logn  { log(ref $_[0] ? $_[0] : cplx($_[0], 0)) / CORE::log($_[1]) }

# Circular and hyperbolic functions. A real argument with a real result gives a plain number.

sub sinh {
    my ($z) = @_;
    return ref($z)->make(sinh(Re($z)) * CORE::cos(Im($z)), cosh(Re($z)) * CORE::sin(Im($z))) if ref $z;
    my $power = CORE::exp($z);
    return $power ? ($power - 1 / $power) / 2 : -Inf();
}

sub cosh {
    my ($z) = @_;
    return ref($z)->make(cosh(Re($z)) * CORE::cos(Im($z)), sinh(Re($z)) * CORE::sin(Im($z))) if ref $z;
    my $power = CORE::exp($z);
    return $power ? ($power + 1 / $power) / 2 : Inf;
}

sub sin {
    my $z = @_ ? shift : $_;
    return ref $z ? ref($z)->make(CORE::sin(Re($z)) * cosh(Im($z)), CORE::cos(Re($z)) * sinh(Im($z))) : CORE::sin($z);
}

sub cos {
    my $z = @_ ? shift : $_;
    return ref $z ? ref($z)->make(CORE::cos(Re($z)) * cosh(Im($z)), -CORE::sin(Re($z)) * sinh(Im($z))) : CORE::cos($z);
}

sub _ratio {
    my ($name, $z, $dividend, $divisor_name) = @_;
    my $divisor = __PACKAGE__->can($divisor_name)->($z);
    _no_divisor("$name($z)", "$divisor_name($z)") if $divisor == 0;
    return $dividend / $divisor;
}

sub _is_vast { !ref $_[0] && cosh($_[0]) == Inf }

sub tan  { _ratio('tan',  $_[0], sin($_[0]), 'cos') }
sub cot  { _ratio('cot',  $_[0], cos($_[0]), 'sin') }
sub sec  { _ratio('sec',  $_[0], 1,          'cos') }
sub csc  { _ratio('csc',  $_[0], 1,          'sin') }
sub sech { _ratio('sech', $_[0], 1,          'cosh') }
sub csch { _ratio('csch', $_[0], 1,          'sinh') }
sub tanh { &_is_vast ? $_[0] <=> 0 : _ratio('tanh', $_[0], sinh($_[0]), 'cosh') }
sub coth { &_is_vast ? $_[0] <=> 0 : _ratio('coth', $_[0], cosh($_[0]), 'sinh') }

# The sine and the cosine of an inverse's real part are told by the distances from 1 and -1, and so is its imaginary part.
sub _from_foci {
    my ($x, $y) = _xy($_[0]);
    my ($far, $near) = map { CORE::sqrt($_ * $_ + $y * $y) } $x + 1, $x - 1;
    my ($mean, $sine) = (($far + $near) / 2, ($far - $near) / 2);
    $sine = $sine <=> 0 if CORE::abs($sine) > 1;
    my $height = $mean > 1 ? CORE::log($mean + CORE::sqrt($mean * $mean - 1)) : 0;
    return ($sine, CORE::sqrt(1 - $sine * $sine), $y > 0 || $y == 0 && $x < -1 ? $height : -$height);
}

sub asin {
    my ($z) = @_;
    return CORE::atan2($z, CORE::sqrt(1 - $z * $z)) if !ref $z && CORE::abs($z) <= 1;
    my ($sine, $cosine, $height) = _from_foci($z);
    return _class($z)->make(CORE::atan2($sine, $cosine), $height);
}

sub acos {
    my ($z) = @_;
    return CORE::atan2(CORE::sqrt(1 - $z * $z), $z) if !ref $z && CORE::abs($z) <= 1;
    my ($cosine, $sine, $height) = _from_foci($z);
    return _class($z)->make(CORE::atan2($sine, $cosine), -$height);
}

sub atan {
    my ($z) = @_;
    return CORE::atan2($z, 1) if !ref $z;
    _no_divisor('atan(i)')    if $z == i;
    _no_logarithm('atan(-i)') if -$z == i;
    return i / 2 * log((i + $z) / (i - $z));
}

sub atan2 {
    my ($y, $x) = @_;
    return CORE::atan2(Re($y), Re($x)) if !Im($y) && !Im($x);
    my $norm = $y * $y + $x * $x;
    _no_divisor('atan2') if $norm == 0;
    return -i() * log(($x + i * $y) / sqrt($norm));
}

sub asinh {
    my ($z) = @_;
    my $sum = $z + sqrt($z * $z + 1);
    return $sum == 0 ? -asinh(-$z) : log($sum);
}

sub acosh {
    my ($z) = @_;
    my ($x, $y) = _xy($z);
    return CORE::log($x + CORE::sqrt($x * $x - 1)) if $y == 0 && $x >= 1;
    return cplx(0, acos($x))                       if $y == 0 && $x >= -1;
    return log($z + sqrt($z + 1) * sqrt($z - 1));
}

sub atanh {
    my ($z) = @_;
    _no_divisor('atanh(1)', "1 - $z") if $z == 1;
    _no_logarithm('atanh(-1)')        if $z == -1;
    return log((1 + $z) / (1 - $z)) / 2;
}

sub acoth {
    my ($z) = @_;
    _no_divisor('acoth(0)')               if $z == 0;
    _no_divisor('acoth(1)', "$z - 1")     if $z == 1;
    _no_logarithm('acoth(-1)', "1 + $z") if $z == -1;
    return log((1 + $z) / ($z - 1)) / 2;
}

sub acot {
    my ($z) = @_;
    _no_divisor("acot($z)")   if $z == 0 || $z == i;
    _no_logarithm('acot(-i)') if -$z == i;
    return ref $z ? atan(1 / $z) : CORE::atan2($z <=> 0, CORE::abs($z));
}

sub _reciprocal { $_[1] == 0 ? _no_divisor("$_[0]($_[1])", '') : 1 / $_[1] }

sub asec  { acos(_reciprocal('asec', @_)) }
sub acsc  { asin(_reciprocal('acsc', @_)) }
sub asech { acosh(_reciprocal('asech', @_)) }
sub acsch { asinh(_reciprocal('acsch', @_)) }

sub cosec   {&csc}
sub cotan   {&cot}
sub acosec  {&acsc}
sub acotan  {&acot}
sub cosech  {&csch}
sub cotanh  {&coth}
sub acosech {&acsch}
sub acotanh {&acoth}

# Display

my %DISPLAY = (style => 'cartesian', polar_pretty_print => 1);

sub display_format {
    my $self    = ref $_[0] || @_ && UNIVERSAL::isa($_[0], __PACKAGE__) ? shift : undef;
    my %changes = @_ == 1 ? (style => shift) : @_;
    my $own     = ref $self ? \%{ $self->{display_format} } : \%DISPLAY;
    %$own = (%$own, %changes);
    my %all = (%DISPLAY, ref $self && $self->{polar} ? (style => 'polar') : (), %$own);
    return wantarray ? %all : $all{style};
}

# A multiple of pi with a small numerator and denominator is written as one.
sub _pretty_angle {
    my ($theta) = @_;
    for my $over (1 .. 9, 12, 15, 16, 18, 20, 24, 30, 36, 45, 60, 72, 90, 120, 180, 360) {
        my $times = sprintf '%.0f', $theta * $over / pi;
        next if !$times || CORE::abs($times) > 9 || CORE::abs($theta * $over / pi - $times) > 1e-13;
        return $times =~ s/\A(-?)1\z/$1/r . 'pi' . ($over > 1 ? "/$over" : '');
    }
    return undef;
}

sub _text {
    my ($z)     = @_;
    my %display = $z->display_format;
    my $figure  = sub { defined $display{format} ? sprintf $display{format}, $_[0] : "$_[0]" };
    if ($display{style} =~ /\Ap/i) {
        my ($rho, $theta) = _rho_theta($z);
        $theta -= pi2 * int($theta / pi2);
        my $angle = $theta && $display{polar_pretty_print} ? _pretty_angle($theta) : undef;
        return '[' . $figure->($rho) . ',' . ($angle // $figure->($theta)) . ']';
    }
    my ($x, $y) = _xy($z);
    return $x ? $figure->($x) : 0 if !$y;
    my $imaginary = CORE::abs($y) == 1 && !defined $display{format} ? ($y < 0 ? '-i' : 'i') : $figure->($y) . 'i';
    return $x ? $figure->($x) . ($y < 0 ? '' : '+') . $imaginary : $imaginary;
}

1;
