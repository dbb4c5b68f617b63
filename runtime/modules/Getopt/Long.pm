package Getopt::Long;

use strict;
use warnings;
use Exporter ();
use Getopt::Long::Option;
use Getopt::Long::Scanner;

our $VERSION        = 2.52;
our $VERSION_STRING = '2.52';
our @ISA            = ('Exporter');
our @EXPORT         = qw(&GetOptions $REQUIRE_ORDER $PERMUTE $RETURN_IN_ORDER);
our @EXPORT_OK      = qw(&HelpMessage &VersionMessage &Configure &GetOptionsFromArray &GetOptionsFromString);

our ($REQUIRE_ORDER, $PERMUTE, $RETURN_IN_ORDER) = (0, 1, 2);
our ($major_version, $minor_version) = (2, 52);

# Old programs assign to these instead of calling Configure.
our ($autoabbrev, $bundling, $bundling_values, $getopt_compat, $gnu_compat, $ignorecase, $order, $passthrough);
our ($auto_help, $auto_version, $debug, $error, $genprefix, $longprefix);

# Where `$opt_NAME` goes, when that is not the direct caller's package.
our $caller;

my $requested_version = 0;

my @SETTINGS = \(
    $autoabbrev, $bundling,  $bundling_values, $getopt_compat, $gnu_compat, $ignorecase, $order, $passthrough,
    $auto_help,  $auto_version, $debug, $error, $genprefix, $longprefix
);

sub _use_defaults {
    my ($is_posix) = @_;
    $$_ = 0 for @SETTINGS;
    ($ignorecase, $longprefix, $auto_help, $auto_version) = (1, '(--)', undef, undef);
    ($autoabbrev, $getopt_compat, $order, $genprefix) =
        $is_posix ? (0, 0, $REQUIRE_ORDER, '(--|-)') : (1, 1, $PERMUTE, '(--|-|\+)');
}

sub ConfigDefaults { _use_defaults(defined $ENV{POSIXLY_CORRECT}) }

# Each takes 1, or 0 when its name came with `no`.
my %SWITCHES = (
    auto_abbrev        => sub { $autoabbrev   = shift },
    auto_help          => sub { $auto_help    = shift },
    auto_version       => sub { $auto_version = shift },
    debug              => sub { $debug        = shift },
    pass_through       => sub { $passthrough  = shift },
    ignore_case        => sub { $ignorecase   = shift },
    ignore_case_always => sub { $ignorecase   = 2 * shift },
    permute            => sub { $order        = shift() ? $PERMUTE       : $REQUIRE_ORDER },
    require_order      => sub { $order        = shift() ? $REQUIRE_ORDER : $PERMUTE },
    bundling           => sub { $bundling     = shift;     $bundling_values = 0 if $bundling },
    bundling_override  => sub { $bundling     = 2 * shift; $bundling_values = 0 if $bundling },
    bundling_values    => sub { $bundling_values = shift;  $bundling        = 0 if $bundling_values },
    gnu_compat         => sub { $gnu_compat    = shift; ($bundling, $bundling_values) = (0, 1) },
    getopt_compat      => sub { $getopt_compat = shift; $genprefix = $getopt_compat ? '(--|-|\+)' : '(--|-)' },
    default            => sub { ConfigDefaults() if shift },
    posix_default      => sub { _use_defaults(shift) },
    gnu_getopt         => sub { Configure(qw(gnu_compat bundling permute no_getopt_compat)) if shift },
);
@SWITCHES{qw(autoabbrev ignorecase ignorecase_always passthrough defaults posix_defaults)} =
    @SWITCHES{qw(auto_abbrev ignore_case ignore_case_always pass_through default posix_default)};

sub _pattern {
    my ($pattern, $setting) = @_;
    eval { '' =~ /$pattern/; 1 } or die qq{Getopt::Long: invalid $setting "$pattern"\n};
    return "(?:$pattern)";
}

# Returns the settings as they were, in a form that it takes back as its first argument.
sub Configure (@) {
    my @requests = @_;
    my $previous = [ map { $$_ } @SETTINGS ];
    if (ref $requests[0] eq 'ARRAY') {
        my $saved = shift @requests;
        ${ $SETTINGS[$_] } = $saved->[$_] for 0 .. $#SETTINGS;
    }
    for my $request (@requests) {
        my ($negation, $name) = lc($request) =~ /\A(no_?)?(.*)\z/s;
        if    ($SWITCHES{$name})                             { $SWITCHES{$name}->($negation ? 0 : 1) }
        elsif ($request =~ /\Aprefix=(.+)/is)                { $genprefix  = quotemeta $1 }
        elsif ($request =~ /\Aprefix_pattern=(.+)/is)        { $genprefix  = _pattern("$1", 'pattern') }
        elsif ($request =~ /\Along_prefix_pattern=(.+)/is)   { $longprefix = _pattern("$1", 'long prefix pattern') }
        else { die qq{Getopt::Long: unknown or erroneous config parameter "$request"\n} }
    }
    return $previous;
}

sub config (@) { Configure(@_) }

sub import {
    my ($class, @arguments) = @_;
    my @names;
    $requested_version = 0;    # As in perl, only a version among the names counts.
    push @names, shift @arguments while @arguments && $arguments[0] ne ':config';
    shift @arguments;
    local $Exporter::ExportLevel = 1;
    Exporter::import($class, @names, @names ? '&GetOptions' : ());
    Configure(@arguments);
}

sub VERSION {
    $requested_version = $_[1] if @_ > 1;
    goto &UNIVERSAL::VERSION;
}

# Pairs each specification with the destination after it. Returns the options by name, and the `<>` handler.
sub _declare {
    my ($package, $store, @list) = @_;
    my (%options, $on_argument, $problems);
    while (@list) {
        my $specification = shift @list;
        if (!defined $specification) {
            $problems .= "Undefined argument in option spec\n";
            next;
        }
        my $destination = ref $list[0] ? shift @list : undef;
        if ($specification eq '<>') {
            $on_argument = $destination // ($store && $store->{'<>'});
            $problems .= "Option spec <> requires a reference to a subroutine\n" if ref $on_argument ne 'CODE';
            next;
        }
        my $option = eval { Getopt::Long::Option->new($specification =~ s/\A(?:$genprefix)+//r, _folding()) };
        $problems .= $@ if !$option || !eval { $option->bind($destination, $store, $package) };
        $option->register(\%options) if $option;
    }
    die $problems if $problems;
    return (\%options, $on_argument);
}

sub _folding { !$ignorecase ? 'none' : $bundling && $ignorecase == 1 ? 'long' : 'all' }

sub _add_automatic {
    my ($options, $is_wanted, $action, @names) = @_;
    return if !($is_wanted // $requested_version >= 2.3203);
    return if grep { $options->{$_} } @names;
    my $option = Getopt::Long::Option->new(join('|', @names), 'all');
    $option->bind(sub { $action->() });
    $option->register($options);
}

sub _get_options {
    my ($package, $arguments, @list) = @_;
    local $@;
    my $store  = ref $list[0] && UNIVERSAL::isa($list[0], 'HASH') ? shift @list : undef;
    my $prefix = $genprefix;
    if (@list && defined $list[0] && $list[0] =~ /\A\W+\z/ && !($list[0] eq '<>' && ref $list[1])) {
        $prefix = '[' . quotemeta(shift @list) . ']';
    }
    my ($options, $on_argument) = _declare($caller || $package, $store, @list);
    _add_automatic($options, $auto_version, \&VersionMessage, 'version');
    _add_automatic($options, $auto_help, \&HelpMessage, 'help', '?');
    my $scanner = Getopt::Long::Scanner->new(
        arguments   => $arguments,
        options     => $options,
        on_argument => $on_argument,
        prefix      => $prefix,
    );
    $error = $scanner->run;
    return $error == 0;
}

sub GetOptions (@)          { _get_options(scalar caller, \@ARGV, @_) }
sub GetOptionsFromArray (@) { _get_options(scalar caller, @_) }

sub GetOptionsFromString (@) {
    my ($string, @list) = @_;
    require Text::ParseWords;
    my @arguments = Text::ParseWords::shellwords($string);
    my $succeeded = _get_options(scalar caller, \@arguments, @list);
    return ($succeeded, \@arguments) if wantarray;
    return $succeeded                if !@arguments;
    warn qq{GetOptionsFromString: Excess data "@arguments" in string "$string"\n};
    return 0;
}

# The forms of argument that Pod::Usage takes, as one hash.
sub _message_settings {
    return if @_ == 0 || ref $_[0] eq 'Getopt::Long::CallBack';
    my %settings = @_ > 1 ? @_ : ref $_[0] ? %{ $_[0] } : $_[0] =~ /\A-?\d+\z/ ? (-exitval => @_) : (-message => @_);
    $settings{-msg} = delete $settings{-message} if exists $settings{-message};
    return %settings;
}

sub VersionMessage (@) {
    my %settings = (-exitval => 0, _message_settings(@_));
    my $returns  = $settings{-exitval} eq 'NOEXIT';
    my $output   = $settings{-output} // ($returns || $settings{-exitval} < 2 ? \*STDOUT : \*STDERR);
    if (!ref $output && ref \$output ne 'GLOB') {
        open my $file, '>', $output or die "Can't open $output: $!\n";
        $output = $file;
    }
    my $version = do { no warnings 'once'; $main::VERSION };
    print {$output} $settings{-msg} // '', $0, defined $version ? " version $version" : '', "\n",
        sprintf "(Getopt::Long::GetOptions version %s; Perl version %vd)\n", $VERSION_STRING, $^V;
    exit $settings{-exitval} if !$returns;
}

# A `require` here would have every build take Pod::Usage along.
sub HelpMessage (@) {
    require if;
    eval { 'if'->import(1, 'Pod::Usage'); 1 } or die "Cannot provide help: cannot load Pod::Usage\n";
    Pod::Usage::pod2usage({ -exitval => 0, -verbose => 0, _message_settings(@_) });
}

ConfigDefaults();

package Getopt::Long::Parser;

$INC{'Getopt/Long/Parser.pm'} ||= __FILE__;

my $DEFAULTS = Getopt::Long::Configure();

sub new {
    my ($class, %attributes) = @_;
    my $self = bless { caller_pkg => scalar caller, settings => $DEFAULTS }, ref $class || $class;
    $self->configure(@{ delete $attributes{config} || [] });
    die 'Getopt::Long::Parser: unhandled attributes: ', join(' ', sort keys %attributes), "\n" if %attributes;
    return $self;
}

sub configure {
    my ($self, @requests) = @_;
    my $outer = Getopt::Long::Configure($self->{settings}, @requests);
    $self->{settings} = Getopt::Long::Configure($outer);
}

sub getoptions {
    my $self = shift;
    return $self->getoptionsfromarray(\@ARGV, @_);
}

sub getoptionsfromarray {
    my ($self, @list) = @_;
    my $outer     = Getopt::Long::Configure($self->{settings});
    my $succeeded = eval {
        local $SIG{__DIE__};
        Getopt::Long::_get_options($self->{caller_pkg}, @list);
    };
    Getopt::Long::Configure($outer);
    die $@ if !defined $succeeded;
    return $succeeded;
}

1;
