package Time::Piece;

# pl2js: always ours

use strict;
use Exporter ();
use POSIX ();
use Time::Local ();
use Time::Piece::Parser ();
use Time::Seconds;
use overload
    '""'     => \&cdate,
    'cmp'    => \&str_compare,
    '<=>'    => \&compare,
    '+'      => \&add,
    '-'      => \&subtract,
    bool     => sub { 1 },
    fallback => undef;

our $VERSION     = '1.3401';
our @EXPORT      = qw(localtime gmtime);
our %EXPORT_TAGS = (':override' => 'internal');

# An object is the list that `localtime` gives, then these two.
my ($EPOCH, $IS_LOCAL) = (9, 10);

my ($date_separator, $time_separator) = ('-', ':');
my @full_months = qw(January February March April May June July August September October November December);
my @full_days   = qw(Sunday Monday Tuesday Wednesday Thursday Friday Saturday);
my @months      = map { substr $_, 0, 3 } @full_months;
my @days        = map { substr $_, 0, 3 } @full_days;

sub _croak { require Carp; Carp::croak(@_) }

sub _is_piece { ref $_[0] && UNIVERSAL::isa($_[0], __PACKAGE__) }

# Drops the invocant of a sub that may be called as a function too.
sub _arguments { defined $_[0] && UNIVERSAL::isa($_[0], __PACKAGE__) ? @_[ 1 .. $#_ ] : @_ }

sub import {
    my ($class, @names) = @_;
    my $target = (grep { $_ eq ':override' } @names) ? 'CORE::GLOBAL' : caller;
    for my $name (@EXPORT) {
        no strict 'refs';
        no warnings 'redefine';
        *{"${target}::$name"} = sub { $class->$name(@_) };
    }
}

sub _at {
    my ($class, $epoch, $is_local) = @_;
    my @fields = $is_local ? CORE::localtime $epoch : CORE::gmtime $epoch;
    return bless [ @fields, $epoch, $is_local ], ref $class || $class;
}

# Takes the first six values of `localtime`, which may overflow.
sub _showing {
    my ($class, $is_local, @fields) = @_;
    @fields[ 4, 5 ] = ($fields[4] % 12, 1900 + $fields[5] + POSIX::floor($fields[4] / 12));
    return $class->_at($is_local ? Time::Local::timelocal_nocheck(@fields) : Time::Local::timegm_nocheck(@fields), $is_local);
}

sub _construct {
    my ($is_local, @arguments) = @_;
    my $class = defined $arguments[0] && UNIVERSAL::isa($arguments[0], __PACKAGE__) ? shift @arguments : __PACKAGE__;
    my $time  = $arguments[0] // CORE::time;
    my $self  = _is_piece($time) ? $class->_showing($is_local, @$time[ 0 .. 5 ]) : $class->_at($time, $is_local);
    return wantarray ? @$self[ 0 .. 8 ] : $self;
}

sub localtime { _construct(1, @_) }
sub gmtime    { _construct(0, @_) }

sub new {
    my ($class, $time) = @_;
    $time //= $class if ref $class;
    return _is_piece($time) ? bless [@$time], ref $class || $class : $class->_at($time // CORE::time, 1);
}

sub strptime {
    my ($class, $text, $format) = @_;
    my ($clock, $rest) = Time::Piece::Parser::parse($text, $format || '%a, %d %b %Y %H:%M:%S %Z')
        or _croak('Error parsing time');
    if ($rest ne '') {
        require Carp;
        Carp::carp("Garbage at end of string in strptime: $rest");
        Carp::carp('Perhaps a format flag did not match the actual input?');
    }
    return $class->_showing(ref $class && $class->[$IS_LOCAL] ? 1 : 0, (CORE::gmtime $clock)[ 0 .. 5 ]);
}

sub sec   { $_[0][0] }
sub min   { $_[0][1] }
sub hour  { $_[0][2] }
sub mday  { $_[0][3] }
sub _mon  { $_[0][4] }
sub mon   { $_[0][4] + 1 }
sub _year { $_[0][5] }
sub year  { $_[0][5] + 1900 }
sub yy    { my $short = $_[0][5] % 100; $short > 9 ? $short : "0$short" }
sub _wday { $_[0][6] }
sub wday  { $_[0][6] + 1 }
sub yday  { $_[0][7] }
sub isdst { $_[0][8] }
sub epoch { $_[0][$EPOCH] }

sub monname   { my $self = shift; (@_ ? @_ : @months)[ $self->_mon ] }
sub fullmonth { my $self = shift; (@_ ? @_ : @full_months)[ $self->_mon ] }
sub wdayname  { my $self = shift; (@_ ? @_ : @days)[ $self->_wday ] }
sub fullday   { my $self = shift; (@_ ? @_ : @full_days)[ $self->_wday ] }

sub hms { join $_[1] // $time_separator, map { sprintf '%02d', $_ } $_[0]->hour, $_[0]->min,  $_[0]->sec }
sub ymd { join $_[1] // $date_separator, $_[0]->year, map { sprintf '%02d', $_ } $_[0]->mon, $_[0]->mday }
sub mdy { join $_[1] // $date_separator, (map { sprintf '%02d', $_ } $_[0]->mon,  $_[0]->mday), $_[0]->year }
sub dmy { join $_[1] // $date_separator, (map { sprintf '%02d', $_ } $_[0]->mday, $_[0]->mon),  $_[0]->year }

my %SYNONYMS = (
    second => 'sec', minute => 'min', day_of_month => 'mday', month => 'monname', day_of_week => '_wday', day => 'wdayname',
    day_of_year => 'yday', daylight_savings => 'isdst', time => 'hms', date => 'ymd',
);
for my $name (keys %SYNONYMS) {
    no strict 'refs';
    *{"Time::Piece::$name"} = \&{ $SYNONYMS{$name} };
}

sub datetime {
    my ($self, %separators) = @_;
    return join $separators{T} // 'T', $self->ymd($separators{date}), $self->hms($separators{time});
}

sub cdate { $_[0][$IS_LOCAL] ? scalar CORE::localtime $_[0]->epoch : scalar CORE::gmtime $_[0]->epoch }

sub tzoffset {
    my ($self) = @_;
    return Time::Seconds->new(Time::Local::timegm_nocheck(@$self[ 0 .. 4 ], $self->year) - POSIX::floor($self->epoch));
}

sub julian_day { $_[0]->epoch / ONE_DAY + 2_440_587.5 }
sub mjd        { $_[0]->julian_day - 2_400_000.5 }
sub week       { 0 + $_[0]->strftime('%V') }

sub is_leap_year { my $year = $_[0]->year; ($year % 100 ? $year % 4 : $year % 400) ? 0 : 1 }

sub month_last_day {
    my ($self) = @_;
    return (31, 28 + $self->is_leap_year, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[ $self->_mon ];
}

sub strftime {
    my ($self, $format) = @_;
    my %own = (s => $self->epoch, c => '%a %d %b %Y %T', x => '%a %d %b %Y', X => '%T', r => '%T');
    $format = ($format // '%a, %d %b %Y %H:%M:%S %Z') =~ s{%(.)}{$own{$1} // "%$1"}gser;
    $format =~ s{%(.)}{$1 eq 'Z' ? 'UTC' : $1 eq 'z' ? '+0000' : "%$1"}gse if !$self->[$IS_LOCAL];
    return POSIX::strftime($format, @$self[ 0 .. 8 ]);
}

# Each returns what it replaces.
sub _replace {
    my ($list, @new) = @_;
    my @old = @$list;
    @$list = @new if @new;
    return @old;
}

sub day_list       { _replace(\@days,   _arguments(@_)) }
sub mon_list       { _replace(\@months, _arguments(@_)) }
sub time_separator { (my $old, $time_separator) = ($time_separator, _arguments(@_), $time_separator); $old }
sub date_separator { (my $old, $date_separator) = ($date_separator, _arguments(@_), $date_separator); $old }

# The only locale is C.
sub use_locale {
    @days   = map { substr $_, 0, 3 } @full_days;
    @months = map { substr $_, 0, 3 } @full_months;
    return 1;
}

sub _seconds { ref $_[0] && UNIVERSAL::isa($_[0], 'Time::Seconds') ? $_[0]->seconds : $_[0] }

sub add {
    my ($self, $seconds) = ($_[0], _seconds($_[1]));
    _croak("Invalid rhs of addition: $seconds") if ref $seconds && !overload::Overloaded($seconds);
    return $self->_at($self->epoch + "$seconds", $self->[$IS_LOCAL]);
}

sub subtract {
    my ($self, $other, $is_swapped) = ($_[0], _seconds($_[1]), $_[2]);
    return $other - "$self"                                 if $is_swapped;
    return Time::Seconds->new($self->epoch - $other->epoch) if _is_piece($other);
    return $self->add(-$other);
}

sub compare {
    my ($self, $other, $is_swapped) = @_;
    return ($self->epoch <=> (_is_piece($other) ? $other->epoch : $other)) * ($is_swapped ? -1 : 1);
}

sub str_compare {
    my ($self, $other, $is_swapped) = @_;
    return $is_swapped ? "$other" cmp $self->cdate : $self->cdate cmp "$other";
}

sub add_months {
    my ($self, $count) = @_;
    _croak('add_months requires a number of months') if !defined $count;
    return $self->_showing($self->[$IS_LOCAL], @$self[ 0 .. 3 ], $self->_mon + $count, $self->_year);
}

sub add_years { $_[0]->add_months(12 * $_[1]) }

my %KEPT_FROM = (second => 0, minute => 1, hour => 2, day => 3, month => 4, quarter => 4, year => 5);

sub truncate {
    my ($self, %options) = @_;
    return $self if !exists $options{to};
    my $first  = $KEPT_FROM{ $options{to} } // _croak("Invalid value of 'to' parameter: $options{to}");
    my @fields = ((0, 0, 0, 1, 0)[ 0 .. $first - 1 ], @$self[ $first .. 5 ]);
    $fields[4] -= $fields[4] % 3 if $options{to} eq 'quarter';
    return $self->_showing($self->[$IS_LOCAL], @fields);
}

1;
