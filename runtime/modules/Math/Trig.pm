# pl2js: last resort
package Math::Trig;

use strict;
use warnings;
use Exporter ();
use Math::Complex qw(:trig :pi);

our $VERSION = '1.23';
our @ISA     = ('Exporter');

our %EXPORT_TAGS = (
    pi           => [qw(pi pi2 pi4 pip2 pip4)],
    great_circle => [ map {"great_circle_$_"} qw(distance direction bearing waypoint midpoint destination) ],
    radial       => [
        qw(cartesian_to_cylindrical cartesian_to_spherical cylindrical_to_cartesian cylindrical_to_spherical
            spherical_to_cartesian spherical_to_cylindrical)
    ],
);
our @EXPORT = (@{ $Math::Complex::EXPORT_TAGS{trig} }, qw(rad2deg rad2grad deg2rad deg2grad grad2rad grad2deg asin_real acos_real));
our @EXPORT_OK = ((map {@$_} @EXPORT_TAGS{qw(radial great_circle pi)}), 'Inf');

# What is left of an angle after its whole circles. It keeps its sign.
sub _wrapped {
    my ($angle, $circle, $as_it_is) = @_;
    return $as_it_is ? $angle : $angle - $circle * int($angle / $circle);
}

sub rad2rad ($)   { _wrapped($_[0], pi2) }
sub deg2deg ($)   { _wrapped($_[0], 360) }
sub grad2grad ($) { _wrapped($_[0], 400) }

sub rad2deg ($;$)  { _wrapped(360 / pi2 * $_[0], 360, $_[1]) }
sub grad2deg ($;$) { _wrapped(360 / 400 * $_[0], 360, $_[1]) }
sub deg2rad ($;$)  { _wrapped(pi2 / 360 * $_[0], pi2, $_[1]) }
sub grad2rad ($;$) { _wrapped(pi2 / 400 * $_[0], pi2, $_[1]) }
sub rad2grad ($;$) { _wrapped(400 / pi2 * $_[0], 400, $_[1]) }
sub deg2grad ($;$) { _wrapped(400 / 360 * $_[0], 400, $_[1]) }

# Rounding may carry a sine just past 1.
sub _clamped  { abs $_[0] > 1 ? $_[0] <=> 0 : $_[0] }
sub asin_real { asin(&_clamped) }
sub acos_real { acos(&_clamped) }

sub cartesian_to_cylindrical {
    my ($x, $y, $z) = @_;
    return (sqrt($x * $x + $y * $y), atan2($y, $x), $z);
}

sub cartesian_to_spherical {
    my ($x, $y, $z) = @_;
    my $rho = sqrt($x * $x + $y * $y + $z * $z);
    return ($rho, atan2($y, $x), $rho ? acos_real($z / $rho) : 0);
}

sub cylindrical_to_cartesian {
    my ($rho, $theta, $z) = @_;
    return ($rho * cos $theta, $rho * sin $theta, $z);
}

sub spherical_to_cartesian {
    my ($rho, $theta, $phi) = @_;
    return ($rho * cos($theta) * sin($phi), $rho * sin($theta) * sin($phi), $rho * cos $phi);
}

sub cylindrical_to_spherical { cartesian_to_spherical(&cylindrical_to_cartesian) }

sub spherical_to_cylindrical {
    my ($rho, undef, $z) = cartesian_to_cylindrical(&spherical_to_cartesian);
    return ($rho, $_[1], $z);
}

# A place is a longitude and an angle from the north pole. These give a longitude and a latitude for each.
sub _geographic { map { $_ % 2 ? pip2 - $_[$_] : $_[$_] } 0 .. $#_ }

sub great_circle_distance {
    my ($long0, $lat0, $long1, $lat1) = _geographic(@_[ 0 .. 3 ]);
    return ($_[4] // 1) * acos_real(cos($lat0) * cos($lat1) * cos($long0 - $long1) + sin($lat0) * sin($lat1));
}

sub great_circle_direction {
    my ($long0, $lat0, $long1, $lat1) = _geographic(@_);
    my $west = $long0 - $long1;
    return rad2rad(pi2 - atan2(sin($west) * cos($lat1), cos($lat0) * sin($lat1) - cos($west) * sin($lat0) * cos($lat1)));
}

sub great_circle_bearing {&great_circle_direction}

sub great_circle_waypoint {
    my ($way, $arc) = ($_[4] // 0.5, great_circle_distance(@_[ 0 .. 3 ]));
    return undef       if $arc == pi;
    return @_[ 0, 1 ] if sin($arc) == 0;
    my @from = spherical_to_cartesian(sin((1 - $way) * $arc) / sin($arc), @_[ 0, 1 ]);
    my @to   = spherical_to_cartesian(sin($way * $arc) / sin($arc),       @_[ 2, 3 ]);
    my ($x, $y, $z) = map { $from[$_] + $to[$_] } 0 .. 2;
    return (atan2($y, $x), acos_real($z));
}

sub great_circle_midpoint { great_circle_waypoint(@_[ 0 .. 3 ], 0.5) }

# As in perl, the second result is a latitude, and the third is worked out as if it were not.
sub great_circle_destination {
    my ($theta, $phi, $direction, $arc) = @_;
    my $lat0  = pip2 - $phi;
    my $lat1  = asin_real(sin($lat0) * cos($arc) + cos($lat0) * sin($arc) * cos($direction));
    my $long1 = $theta + atan2(sin($direction) * sin($arc) * cos($lat0), cos($arc) - sin($lat0) * sin($lat1));
    my $last  = great_circle_direction($long1, $lat1, $theta, $phi) + pi;
    return ($long1, $lat1, $last > pi2 ? $last - pi2 : $last);
}

1;
