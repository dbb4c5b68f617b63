package Time::Local;

use strict;
use Exporter ();

our $VERSION   = '1.30';
our @ISA       = ('Exporter');
our @EXPORT    = qw(timegm timelocal);
our @EXPORT_OK = map { ("timegm_$_", "timelocal_$_") } qw(modern nocheck posix);

my $DAY           = 86400;
my $MAX_DAYS      = 365 * 2**31;
my @MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31);
my $THIS_YEAR     = 1900 + (localtime)[5];

sub _croak { require Carp; Carp::croak(@_) }

sub _is_leap_year { $_[0] % 4 == 0 && ($_[0] % 100 != 0 || $_[0] % 400 == 0) ? 1 : 0 }

sub _floor_divide { ($_[0] - $_[0] % $_[1]) / $_[1] }

# Counts from March, so that a leap day ends its year.
sub _days_since_epoch {
    my ($day, $month, $year) = @_;
    $year += _floor_divide($month - 2, 12);
    my $leap_days = _floor_divide($year, 4) - _floor_divide($year, 100) + _floor_divide($year, 400);
    return 365 * $year + $leap_days + int((153 * (($month - 2) % 12) + 2) / 5) + $day - 719469;
}

# Two digits name the nearest such year; three count from 1900.
sub _guess_year {
    my ($year) = @_;
    return $year        if $year >= 1000;
    return $year + 1900 if $year >= 100 || $year < 0;
    my $latest = $THIS_YEAR + 50;
    return $latest - ($latest - $year) % 100;
}

sub _check {
    my ($second, $minute, $hour, $day, $month, $year) = @_;
    _croak("Month '$month' out of range 0..11") if $month > 11 || $month < 0;
    my $length = $MONTH_LENGTHS[$month] + ($month == 1 ? _is_leap_year($year) : 0);
    _croak("Day '$day' out of range 1..$length")  if $day > $length || $day < 1;
    _croak("Hour '$hour' out of range 0..23")     if $hour > 23     || $hour < 0;
    _croak("Minute '$minute' out of range 0..59") if $minute > 59   || $minute < 0;
    _croak("Second '$second' out of range 0..59") if $second >= 60  || $second < 0;
    my $days = _days_since_epoch($day, $month, $year);
    return if abs $days < $MAX_DAYS;
    _croak("Day too big - $days > $MAX_DAYS\nCannot handle date ($second, $minute, $hour, $day, $month, $year)");
}

sub _unchecked {
    my ($second, $minute, $hour, $day, $month, $year) = @_;
    return $second + 60 * $minute + 3600 * $hour + $DAY * _days_since_epoch($day, $month, $year);
}

sub _offset_at {
    my ($time) = @_;
    my @fields = localtime $time;
    return _unchecked(@fields[ 0 .. 4 ], $fields[5] + 1900) - $time;
}

# A time that occurs twice is taken as the first; one that is skipped is read with the offset from before the change.
sub _from_local {
    my ($clock) = @_;
    my $whole   = $clock - ($clock - int $clock);
    my ($before, $after) = (_offset_at($whole - $DAY), _offset_at($whole + $DAY));
    return $clock - $before if $before == $after || _offset_at($whole - $before) == $before;
    return $clock - (_offset_at($whole - $after) == $after ? $after : $before);
}

sub timegm_modern  { _check(@_); _unchecked(@_) }
sub timegm_posix   { timegm_modern(@_[ 0 .. 4 ], $_[5] + 1900) }
sub timegm         { timegm_modern(@_[ 0 .. 4 ], _guess_year($_[5])) }
sub timegm_nocheck { _unchecked(@_[ 0 .. 4 ], _guess_year($_[5])) }

sub timelocal_modern  { _from_local(&timegm_modern) }
sub timelocal_posix   { _from_local(&timegm_posix) }
sub timelocal         { _from_local(&timegm) }
sub timelocal_nocheck { _from_local(&timegm_nocheck) }

1;
