package Storable;

# pl2js: always ours

use strict;
use Exporter ();
use Storable::Image ();

our $VERSION   = '3.26';
our @ISA       = ('Exporter');
our @EXPORT    = qw(store retrieve);
our @EXPORT_OK = qw(
    nstore store_fd nstore_fd fd_retrieve freeze nfreeze thaw dclone retrieve_fd lock_store lock_nstore lock_retrieve
    file_magic read_magic BLESS_OK TIE_OK FLAGS_COMPAT stack_depth stack_depth_hash
);

sub BLESS_OK ()        { 2 }
sub TIE_OK ()          { 4 }
sub FLAGS_COMPAT ()    { 6 }
sub BIN_MAJOR ()       { 2 }
sub BIN_MINOR ()       { 11 }
sub BIN_WRITE_MINOR () { 11 }
sub BIN_VERSION_NV ()  { '2.011' }
sub BIN_WRITE_VERSION_NV () { '2.011' }
sub CAN_FLOCK ()       { 1 }

our ($canonical, $forgive_me, $Deparse, $Eval);
our $flags = FLAGS_COMPAT;

# Nesting has no limit here, whatever these are set to.
our ($recursion_limit, $recursion_limit_hash) = (-1, -1);
sub stack_depth      { $recursion_limit      = shift if @_; $recursion_limit }
sub stack_depth_hash { $recursion_limit_hash = shift if @_; $recursion_limit_hash }

my ($SHARED, $EXCLUSIVE) = (1, 2);

sub _croak { require Carp; Carp::croak(@_) }

sub _file_image {
    my ($freeze, $data) = @_;
    _croak('not a reference') if !ref $data;
    return 'pst0' . $freeze->($data);
}

# The image is made first, so that data which cannot be stored leaves the old file whole.
sub _store {
    my ($freeze, $locks, $data, $path) = @_;
    my $image = _file_image($freeze, $data);
    _croak('wrong argument number') if @_ != 4;
    open my $file, $locks ? '>>:raw' : '>:raw', $path
        or _croak($locks ? "can't write into $path: $!" : "can't create $path: $!");
    if ($locks) {
        flock $file, $EXCLUSIVE or _croak("can't get exclusive lock on $path: $!");
        truncate $file, 0;
    }
    return _write($file, $image) && close $file ? 1 : undef;
}

sub _write {
    my ($handle, $image) = @_;
    local $\;
    return print {$handle} $image;
}

sub _checked_handle {
    my ($handle) = @_;
    no strict 'refs';
    $handle = \*{ caller(1) . "::$handle" } if !ref $handle && !defined fileno $handle;
    _croak('not a valid file descriptor') if !defined fileno $handle;
    return \*$handle;
}

sub store       { _store(\&freeze,  0, @_) }
sub nstore      { _store(\&nfreeze, 0, @_) }
sub lock_store  { _store(\&freeze,  1, @_) }
sub lock_nstore { _store(\&nfreeze, 1, @_) }

sub store_fd  { _write(_checked_handle($_[1]), _file_image(\&freeze,  $_[0])) }
sub nstore_fd { _write(_checked_handle($_[1]), _file_image(\&nfreeze, $_[0])) }

sub _retrieve {
    my ($locks, $path, $given_flags) = @_;
    open my $file, '<:raw', $path or _croak("can't open $path: $!");
    !$locks || flock $file, $SHARED or _croak("can't get shared lock on $path: $!");
    return _read($file, $given_flags);
}

# An error is the caller's.
sub _read {
    my ($file, $given_flags) = @_;
    local $@;
    my $data;
    return $data if eval { local $SIG{__DIE__}; $data = pretrieve($file, $given_flags); 1 };
    die $@ if ref $@ || $@ !~ s/ at \Q${\ __FILE__}\E line .*//s;
    _croak($@);
}

sub retrieve      { _retrieve(0, @_) }
sub lock_retrieve { _retrieve(1, @_) }
sub fd_retrieve   { _read(_checked_handle($_[0]), $_[1]) }
sub retrieve_fd   { _read(_checked_handle($_[0]), $_[1]) }

sub read_magic {
    my ($bytes, $is_file) = @_;
    my $size = $bytes =~ s/\Apst0// ? 4 : 0;
    return undef if ($is_file && !$size) || length $bytes < 2;
    my ($first, $minor) = unpack 'C C', $bytes;
    return undef if $first >> 1 > 4;
    my %header = (major => $first >> 1, minor => $minor, netorder => $first & 1, hdrsize => $size + 2);
    $header{version}    = "$header{major}.$minor";
    $header{version_nv} = sprintf '%d.%03d', $header{major}, $minor;
    return \%header if $header{netorder};
    @header{qw(byteorder intsize longsize ptrsize nvsize)} = unpack 'x2 C/a C4', $bytes;
    return undef if !defined $header{nvsize};
    $header{hdrsize} += 5 + length $header{byteorder};
    return \%header;
}

sub file_magic {
    my ($path) = @_;
    open my $file, '<:raw', $path or die "Can't open '$path': $!";
    defined read $file, my $start, 32 or die "Can't read from '$path': $!";
    my $header = read_magic($start, 1) or return undef;
    return { %$header, file => $path };
}

1;
