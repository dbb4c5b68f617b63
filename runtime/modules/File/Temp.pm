package File::Temp;

use strict;
use Cwd ();
use Errno ();
use Exporter 'import';
use Fcntl ();
use File::Path ();
use File::Spec;
use IO::Handle ();
use IO::Seekable ();
use overload '""' => 'filename', '0+' => '_address', bool => sub { 1 }, fallback => 1;

our $VERSION     = '0.2311';
our @ISA         = ('IO::Handle', 'IO::Seekable');
our %EXPORT_TAGS = (
    POSIX    => [qw(tmpnam tmpfile)],
    mktemp   => [qw(mktemp mkstemp mkstemps mkdtemp)],
    seekable => [qw(SEEK_SET SEEK_CUR SEEK_END)],
);
our @EXPORT    = map { @$_ } values %EXPORT_TAGS;
our @EXPORT_OK = (qw(tempfile tempdir unlink0 cleanup), @EXPORT);

our $DEBUG    = 0;
our $KEEP_ALL = 0;

use Fcntl qw(SEEK_SET SEEK_CUR SEEK_END);
sub STANDARD () { 0 }
sub MEDIUM ()   { 1 }
sub HIGH ()     { 2 }

my $DEFAULT_TEMPLATE = 'X' x 10;
my $MAX_ATTEMPTS     = 1000;
my @CHARACTERS       = ('A' .. 'Z', 'a' .. 'z', 0 .. 9, '_');

my $safe_level     = STANDARD;
my $top_system_uid = 10;

# What to remove at exit, by the process that made it, so that a child leaves its parent's files alone.
my %doomed;

sub _croak { require Carp; Carp::croak(@_) }

sub _address { no overloading; 0 + $_[0] }

# An odd argument list starts with the template. Option names may be in any case.
sub _options {
    my %options = @_ % 2 ? (TEMPLATE => shift) : ();
    while (my ($name, $value) = splice @_, 0, 2) { $options{ uc $name } = $value }
    return %options;
}

sub _parent_problem {
    my ($parent) = @_;
    return "Parent directory ($parent) does not exist"     if !-e $parent;
    return "Parent directory ($parent) is not a directory" if !-d _;
    return if $safe_level == STANDARD;
    for (my $path = Cwd::abs_path($parent) ; ; $path =~ s{/[^/]*\z}{}) {
        my ($mode, $owner) = (stat($path || '/'))[ 2, 4 ];
        my $problem =
              $owner > $top_system_uid && $owner != $> ? 'Directory owned neither by root nor the current user'
            : $mode & 022 && !($mode & 01000)          ? 'Sticky bit not set on a directory that others can write to'
            :                                            undef;
        return "Parent directory ($parent) is not safe ($problem)" if $problem;
        return if $safe_level == MEDIUM || $path !~ m{/};
    }
}

# Fills in the template's trailing X's until `$create` succeeds with a name that nothing else has.
sub _claim {
    my ($complaint, $template, $suffix, $what, $create) = @_;
    my ($stem, $blanks) = $template =~ /\A(.*?)(X{4,})\z/s
        or _croak("$complaint: The template must end with at least 4 'X' characters\n");
    my $parent = join '', (File::Spec->splitpath($template))[ 0, 1 ];
    $parent =~ s{(?<=.)/\z}{} if $what eq 'directory';
    my $problem = _parent_problem($parent eq '' ? '.' : $parent);
    _croak("$complaint: $problem") if $problem;
    for (1 .. $MAX_ATTEMPTS) {
        my $path = join '', $stem, (map { $CHARACTERS[ rand @CHARACTERS ] } 1 .. length $blanks), $suffix;
        return $path if $create->($path);
        _croak("$complaint: Could not create $what $path: $!") if $! != Errno::EEXIST();
    }
    _croak("$complaint: Have exceeded the maximum number of attempts ($MAX_ATTEMPTS) to open temp file/dir");
}

sub _new_file {
    my ($complaint, $template, $suffix, $mode) = @_;
    my $flags = Fcntl::O_RDWR() | Fcntl::O_CREAT() | Fcntl::O_EXCL();
    my $fh;
    my $path = _claim($complaint, $template, $suffix, 'temp file', sub { sysopen $fh, $_[0], $flags, $mode // 0600 });
    chmod $mode, $path if defined $mode;
    return ($fh, $path);
}

sub _new_name {
    my ($complaint, $template, $suffix) = @_;
    return _claim($complaint, $template, $suffix, 'temp file', sub { !lstat $_[0] or !($! = Errno::EEXIST()) });
}

sub _new_directory {
    my ($complaint, $template) = @_;
    return _claim($complaint, $template, '', 'directory', sub { mkdir $_[0], 0700 });
}

sub _remove_at_exit { push @{ $doomed{$$} }, File::Spec->rel2abs($_[0]) }

sub _remove {
    my ($path) = @_;
    return unlink $path if -l $path || !-d _;
    File::Path::remove_tree($path);
}

sub cleanup {
    return if $KEEP_ALL;
    _remove($_) for @{ delete $doomed{$$} || [] };
    return;
}

END {
    local ($., $@, $!, $?);
    my $here = $doomed{$$} && Cwd::getcwd();
    chdir '/' if $here && grep { index("$here/", (Cwd::abs_path($_) // $_) . '/') == 0 } @{ $doomed{$$} };
    cleanup();
}

# Without a template, what is made goes to the system's directory; with one, only if TMPDIR asks for it.
sub _placed {
    my ($template, $options) = @_;
    my $directory = $options->{DIR} || (($options->{TMPDIR} || !defined $template) && File::Spec->tmpdir);
    $template //= $DEFAULT_TEMPLATE;
    return $directory ? File::Spec->catfile($directory, $template) : $template;
}

sub tempfile {
    _croak("'tempfile' can't be called as a method") if @_ && $_[0] eq __PACKAGE__;
    my %options   = (OPEN => 1, _options(@_));
    my $template  = _placed($options{TEMPLATE}, \%options);
    my $suffix    = $options{SUFFIX} // '';
    my $complaint = "Error in tempfile() using template $template$suffix";
    my ($fh, $path) = $options{OPEN}
        ? _new_file($complaint, $template, $suffix, $options{PERMS})
        : (undef, _new_name($complaint, $template, $suffix));
    if (!wantarray) {
        unlink $path if $fh && !$KEEP_ALL;
        return $fh;
    }
    _remove_at_exit($path) if $options{UNLINK};
    return ($fh, $path);
}

sub tempdir {
    _croak("'tempdir' can't be called as a method") if @_ && $_[0] eq __PACKAGE__;
    my %options  = _options(@_);
    my $template = $options{TEMPLATE};
    $template = (File::Spec->splitpath($template))[2] if defined $template && ($options{DIR} || $options{TMPDIR});
    $template = _placed($template, \%options);
    my $path = _new_directory("Error in tempdir() using $template", $template);
    _remove_at_exit($path) if $options{CLEANUP};
    return $path;
}

sub mkstemp {
    _croak('Usage: mkstemp(template)') if @_ != 1;
    my ($fh, $path) = _new_file("Error in mkstemp using template $_[0]", $_[0], '');
    return wantarray ? ($fh, $path) : $fh;
}

sub mkstemps {
    _croak('Usage: mkstemps(template, suffix)') if @_ != 2;
    my ($fh, $path) = _new_file("Error in mkstemps using template $_[0]$_[1]", @_);
    return wantarray ? ($fh, $path) : $fh;
}

sub mkdtemp {
    _croak('Usage: mkdtemp(template)') if @_ != 1;
    return _new_directory("Error creating temp directory from template $_[0]", $_[0]);
}

sub mktemp {
    _croak('Usage: mktemp(template)') if @_ != 1;
    return _new_name("Error getting name to temp file from template $_[0]", $_[0], '');
}

sub tmpnam {
    my $template = _placed(undef, {});
    return wantarray ? mkstemp($template) : mktemp($template);
}

sub tmpfile { scalar tempfile() }

sub tempnam {
    _croak('Usage tempnam($dir, $prefix)') if @_ != 2;
    return mktemp(File::Spec->catfile($_[0], "$_[1]XXXXXXXX"));
}

# Whether the name still leads to the open file.
sub cmpstat {
    _croak('Usage: cmpstat(filehandle, filename)') if @_ != 2;
    my @open  = stat $_[0] or return;
    my @named = stat $_[1] or return;
    return -f _ && $open[0] == $named[0] && $open[1] == $named[1] ? 1 : 0;
}

sub unlink0 {
    _croak('Usage: unlink0(filehandle, filename)') if @_ != 2;
    return cmpstat(@_) && ($KEEP_ALL || unlink $_[1]) ? 1 : 0;
}

sub unlink1 {
    _croak('Usage: unlink1(filehandle, filename)') if @_ != 2;
    cmpstat(@_) or return 0;
    close $_[0] or return 0;
    return $KEEP_ALL ? 1 : unlink $_[1];
}

sub safe_level {
    my (undef, $level) = @_;
    $safe_level = $level if defined $level && grep { $level == $_ } STANDARD, MEDIUM, HIGH;
    return $safe_level;
}

sub top_system_uid {
    my (undef, $uid) = @_;
    if (@_ > 1) {
        _croak('top_system_uid: UIDs should be numeric') if $uid !~ /\A\d+\z/;
        $top_system_uid = $uid;
    }
    return $top_system_uid;
}

sub new {
    my $class   = shift;
    my %options = (UNLINK => 1, _options(@_));
    my ($fh, $path) = tempfile(%options, UNLINK => 0, OPEN => 1);
    ${*$fh} = $path;
    %{*$fh} = (%options, _process => $$, _absolute => File::Spec->rel2abs($path));
    return bless $fh, ref $class || $class;
}

sub filename  { ${ *{ $_[0] } } }
sub STRINGIFY { $_[0]->filename }

sub unlink_on_destroy {
    my $self = shift;
    ${*$self}{UNLINK} = shift if @_;
    return ${*$self}{UNLINK};
}

sub DESTROY {
    my ($self) = @_;
    local ($., $@, $!, $?);
    unlink ${*$self}{_absolute} if ${*$self}{UNLINK} && !$KEEP_ALL && ${*$self}{_process} == $$;
}

sub newdir {
    my $class   = shift;
    my %options = (CLEANUP => 1, _options(@_));
    my $path    = tempdir(%options, CLEANUP => 0);
    my %fields  = (DIRNAME => $path, REALNAME => Cwd::abs_path($path), CLEANUP => $options{CLEANUP}, LAUNCHPID => $$);
    return bless \%fields, 'File::Temp::Dir';
}

package File::Temp::Dir;

use overload '""' => 'dirname', '0+' => \&File::Temp::_address, bool => sub { 1 }, fallback => 1;

sub dirname   { $_[0]{DIRNAME} }
sub STRINGIFY { $_[0]->dirname }

sub unlink_on_destroy {
    my $self = shift;
    $self->{CLEANUP} = shift if @_;
    return $self->{CLEANUP};
}

sub DESTROY {
    my ($self) = @_;
    local ($., $@, $!, $?);
    File::Temp::_remove($self->{REALNAME}) if $self->{CLEANUP} && !$File::Temp::KEEP_ALL && $self->{LAUNCHPID} == $$;
}

1;
