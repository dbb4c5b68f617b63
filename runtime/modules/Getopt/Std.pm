package Getopt::Std;

use strict;
use Exporter ();

our $VERSION = '1.13';
our @ISA     = ('Exporter');
our @EXPORT  = qw(getopt getopts);

our ($OUTPUT_HELP_VERSION, $STANDARD_HELP_VERSION);

# Without a hash, a switch sets `$opt_X`, which the caller's package then has as if it had imported it.
sub _setter {
    my ($hash, $package) = @_;
    return sub { $hash->{ $_[0] } = $_[1] } if ref $hash;
    return sub {
        my ($letter, $value) = @_;
        no strict 'refs';
        ${"opt_$letter"} = $value;
        *{"${package}::opt_$letter"} = \${"opt_$letter"};
    };
}

# Takes the first letter off `$ARGV[0]`, and with it the switch's value if it has one.
sub _next_switch {
    my ($takes_value) = @_;
    return if !@ARGV || $ARGV[0] !~ /\A-(.)(.*)/s;
    my ($letter, $rest) = ($1, $2);
    return if shift @ARGV eq '--';
    return ($letter, $rest ne '' ? $rest : shift @ARGV) if $takes_value->($letter);
    unshift @ARGV, "-$rest" if $rest ne '';
    return ($letter, 1);
}

sub getopt (;$$) {
    my ($valued, $hash) = @_;
    my $set = _setter($hash, scalar caller);
    while (my @switch = _next_switch(sub { index($valued // '', $_[0]) >= 0 })) { $set->(@switch) }
    return;
}

sub getopts ($;$) {
    my ($switches, $hash) = @_;
    my $set    = _setter($hash, scalar caller);
    my $errors = 0;
    while (1) {
        if (@ARGV && index($switches, '-') < 0 && $ARGV[0] =~ /\A--(help|version)\z/) {
            my $wants_help = shift @ARGV eq '--help';
            version_mess($switches, 'main');
            help_mess($switches, 'main') if $wants_help;
            exit 0 if $STANDARD_HELP_VERSION;
            print { _output() } "  [Now continuing due to backward compatibility and excessive paranoia.\n",
                "   See 'perldoc Getopt::Std' about \$Getopt::Std::STANDARD_HELP_VERSION.]\n";
            next;
        }
        my ($letter, $value) = _next_switch(sub { index($switches, "$_[0]:") >= 0 }) or last;
        if (index($switches, $letter) < 0) {
            warn "Unknown option: $letter\n";
            $errors++;
            next;
        }
        $errors++ if !defined $value;
        $set->($letter, $value);
    }
    return $errors == 0;
}

sub _output { $OUTPUT_HELP_VERSION // ($STANDARD_HELP_VERSION ? \*STDOUT : \*STDERR) }

sub version_mess ($;$) {
    my ($switches, $package) = @_;
    my $custom = $package && $package->can('VERSION_MESSAGE');
    return $custom->(_output(), __PACKAGE__, $VERSION, $switches) if $custom;
    printf { _output() } "%s version %s calling Getopt::Std::getopts (version %s%s),\nrunning under Perl version %vd.\n",
        $0, $main::VERSION // '[unknown]', $VERSION, $STANDARD_HELP_VERSION ? '' : ' [paranoid]', $^V;
}

sub _has_documentation {
    open my $script, '<', $0 or return 0;
    local ($_, $.);
    return scalar grep { /\A=(?:pod|head1)/ } <$script>;
}

sub help_mess ($;$) {
    my ($switches, $package) = @_;
    my $custom = $package && $package->can('HELP_MESSAGE');
    return $custom->(_output(), __PACKAGE__, $VERSION, $switches) if $custom;
    my @valued = $switches =~ /(\S)\s*:/g;
    my @flags  = $switches =~ /([^\s:])(?!\s*:)/g;
    my $name   = $0 =~ s{.*[\\/]}{}sr;
    my $text   = $package ? "\nUsage: $name [-OPTIONS [-MORE_OPTIONS]] [--] [PROGRAM_ARG1 ...]\n" : '';
    $text .= "\nThe following single-character options are accepted:";
    $text .= "\n\tWith arguments: -" . join ' -', @valued               if @valued;
    $text .= "\n\tBoolean (without arguments): -" . join ' -', @flags if @flags;
    $text .= "\n\nOptions may be merged together.  -- stops processing of options.";
    $text .= "\nSpace is not required between options and their arguments." if @valued;
    $text .= "\n\nFor more details run\n\tperldoc -F $0"                    if $package && _has_documentation();
    print { _output() } "$text\n";
}

1;
