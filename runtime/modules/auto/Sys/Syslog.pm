# So that it needs no POSIX host, each message is handed to the `logger` program.
package Sys::Syslog;

use strict;
use warnings;
use Carp ();

my @LEVELS     = qw(EMERG ALERT CRIT ERR WARNING NOTICE INFO DEBUG);
my @FACILITIES = (qw(KERN USER MAIL DAEMON AUTH SYSLOG LPR NEWS UUCP CRON AUTHPRIV FTP), (undef) x 4, map {"LOCAL$_"} 0 .. 7);
my @OPTIONS    = qw(PID CONS ODELAY NDELAY NOWAIT PERROR);

my %CONSTANTS = (
    (map { ($LEVELS[$_], $_) } 0 .. $#LEVELS),
    (map { ($OPTIONS[$_], 1 << $_) } 0 .. $#OPTIONS),
    (map { $FACILITIES[$_] ? ($FACILITIES[$_], $_ << 3) : () } 0 .. $#FACILITIES),
    FACMASK => 0x3f8, PRIMASK => 7, NFACILITIES => 24,
);

# The facilities of other systems stand for the nearest that Linux has.
@CONSTANTS{qw(AUDIT RAS REMOTEAUTH SECURITY)} = ($CONSTANTS{AUTH}) x 4;
@CONSTANTS{qw(LAUNCHD NETINFO NTP)}           = ($CONSTANTS{DAEMON}) x 3;
@CONSTANTS{qw(CONSOLE INSTALL LFMT)}          = ($CONSTANTS{USER}) x 3;

for my $name (keys %CONSTANTS) {
    my $value = $CONSTANTS{$name};
    no strict 'refs';
    *{"LOG_$name"} = sub () {$value};
}

sub _PATH_LOG () {'/dev/log'}
sub constant     {"$_[0] is not a valid Sys::Syslog macro"}

sub LOG_FAC     { ($_[0] & $CONSTANTS{FACMASK}) >> 3 }
sub LOG_PRI     { $_[0] & $CONSTANTS{PRIMASK} }
sub LOG_MAKEPRI { $_[0] | $_[1] }
sub LOG_MASK    { 1 << $_[0] }
sub LOG_UPTO    { (2 << $_[0]) - 1 }

my ($identity, $options, $usual_facility, $mask) = (undef, 0, $CONSTANTS{USER}, 0xff);

sub openlog_xs {
    ($identity, $options) = @_;
    $usual_facility = $_[2] if $_[2];
    return;
}

sub closelog_xs { undef $identity; return }

sub setlogmask_xs {
    my $previous = $mask;
    $mask = $_[0] if $_[0];
    return $previous;
}

sub syslog_xs {
    my ($priority, $message) = @_;
    return if !($mask & LOG_MASK(LOG_PRI($priority)));
    my $facility = $FACILITIES[ LOG_FAC($priority) || LOG_FAC($usual_facility) ] // 'USER';
    my $tag      = ($identity // $0 =~ s{.*/}{}sr) . ($options & $CONSTANTS{PID} ? "[$$]" : '');
    $message =~ s/\0.*//s;
    $message =~ s/\n\z//;
    local ($?, $!, $\, $,);
    print STDERR "$tag: $message\n" if $options & $CONSTANTS{PERROR};
    no warnings 'exec';
    system('logger', '-t', $tag, '-p', lc "$facility.$LEVELS[LOG_PRI($priority)]", '--', $message) >= 0
        or Carp::croak("Sys::Syslog needs the logger program under pl2js: $!");
    return;
}

1;
