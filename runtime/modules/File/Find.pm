package File::Find;

use strict;
use warnings;
use warnings::register;
use Cwd ();
use Exporter ();
use File::Basename ();
use File::Spec;

our $VERSION = '1.40';
our @ISA     = ('Exporter');
our @EXPORT  = qw(find finddepth);

our ($name, $dir, $fullname, $prune, $dont_use_nlink);
# Undocumented, but Mojo::File sets it.
our $skip_pattern = qr/^\.{1,2}\z/;
our ($topdir, $topdev, $topino, $topmode, $topnlink);

my %KNOWN_OPTIONS = map { $_ => 1 } qw(
    wanted bydepth preprocess postprocess follow follow_fast follow_skip dangling_symlinks no_chdir
    untaint untaint_pattern untaint_skip
);

sub _croak { require Carp; Carp::croak(@_) }

sub find      { _search({ _options(shift) },               @_) }
sub finddepth { _search({ _options(shift), bydepth => 1 }, @_) }

sub _options {
    my ($given) = @_;
    return (wanted => $given) if ref $given eq 'CODE';
    _croak('no &wanted subroutine given') if ref $given ne 'HASH' || ref $given->{wanted} ne 'CODE';
    my @unknown = grep { !$KNOWN_OPTIONS{$_} } sort keys %$given;
    warn "Invalid option(s): @unknown" if @unknown;
    return %$given;
}

sub _search {
    my ($search, @roots) = @_;
    _croak('invalid top directory') if grep { !defined } @roots;
    local ($name, $dir, $fullname, $prune, $topdir, $topdev, $topino, $topmode, $topnlink, $_);
    $search->{follow} ||= $search->{follow_fast};
    $search->{follow_skip} //= 1;
    $search->{seen} = {};
    my $start = $search->{start} = Cwd::getcwd();
    for my $root (@roots) {
        $topdir = "$root" =~ s{(?<=.)/\z}{}r;
        ($topdev, $topino, $topmode, $topnlink) = $search->{follow} ? stat $topdir : lstat $topdir;
        if    (!defined $topnlink) { warnings::warnif("Can't stat $topdir: $!\n") }
        elsif (-d _)               { _top_directory($search, $topdir) }
        else                       { _top_file($search, $topdir) }
        $search->{no_chdir} || chdir $start or die "Can't cd to $start: $!\n";
    }
    return;
}

sub _absolute { File::Spec->rel2abs($_[1], $_[0]{start}) }

sub _enter {
    my ($search, $directory) = @_;
    return $search->{no_chdir} || chdir _absolute($search, $directory);
}

# Calls `wanted`, and says whether it lets the search go down from here.
sub _visit {
    my ($search, $directory, $path, $entry) = @_;
    ($dir, $name, $prune) = ($directory, $path, 0);
    $_ = $search->{no_chdir} ? $path : $entry;
    if ($search->{follow}) {
        $fullname = -e $_ ? Cwd::abs_path($_) : undef;
        lstat $_;
    }
    { $search->{wanted}->() }    # The block lets `wanted` leave with `next`.
    return !$prune;
}

sub _top_file {
    my ($search, $path)     = @_;
    my ($entry, $directory) = File::Basename::fileparse($path);
    return warnings::warnif("Couldn't chdir $directory: $!\n") if !_enter($search, $directory);
    _visit($search, $directory, "$directory$entry", $entry);
}

sub _top_directory {
    my ($search, $path) = @_;
    return if $search->{follow} && _is_repeat($search, $path, 1);
    return warnings::warnif("Can't cd to $path: $!\n") if !_enter($search, $path);
    return if !$search->{bydepth} && !_visit($search, $path, $path, '.');
    _walk($search, $path);
    _visit($search, $path, $path, '.') if $search->{bydepth} && _enter($search, $path);
}

# When links are followed, whether to pass over a file that was met before under another name.
sub _is_repeat {
    my ($search, $path, $is_directory) = @_;
    return 0 if $search->{follow_fast} && !$is_directory;
    my $real = Cwd::abs_path(_absolute($search, $path));
    return 0 if !$search->{seen}{$real}++;
    die "$real encountered a second time" if $search->{follow_skip} < ($is_directory ? 2 : 1);
    return 1;
}

sub _report_dangling {
    my ($search, $prefix, $entry) = @_;
    my $handler = $search->{dangling_symlinks} or return;
    return $handler->($entry, $prefix) if ref $handler eq 'CODE';
    warnings::warnif("$prefix$entry is a dangling symbolic link\n");
}

# Goes through a directory that has been entered: its files first, then each directory in it.
sub _walk {
    my ($search, $directory) = @_;
    no warnings 'recursion';
    opendir my $handle, $search->{no_chdir} ? $directory : '.'
        or return warnings::warnif("Can't opendir($directory): $!\n");
    my @entries = readdir $handle;
    closedir $handle;
    $dir     = $directory;
    @entries = $search->{preprocess}->(@entries) if $search->{preprocess} && !$search->{follow};

    my $prefix = $directory eq '/' ? '/' : "$directory/";
    my @subdirectories;
    for my $entry (grep { $_ !~ $skip_pattern } @entries) {
        my $path  = "$prefix$entry";
        my $local = $search->{no_chdir} ? $path : $entry;
        my $found = $search->{follow} ? stat $local : lstat $local;
        my $is_directory = -d _;
        if ($search->{follow}) {
            _report_dangling($search, $prefix, $entry) if !$found;
            next if $found && _is_repeat($search, $path, $is_directory);
        }
        if ($is_directory) { push @subdirectories, $entry }
        else               { _visit($search, $directory, $path, $entry) }
    }
    for my $entry (@subdirectories) {
        my $path = "$prefix$entry";
        next if !$search->{bydepth} && !_visit($search, $directory, $path, $entry);
        if (_enter($search, $path)) {
            _walk($search, $path);
            _enter($search, $directory) or die "Can't cd to $directory from $path: $!";
        }
        else {
            warnings::warnif("Can't cd to ($prefix) $entry: $!\n");
        }
        _visit($search, $directory, $path, $entry) if $search->{bydepth};
    }
    return if !$search->{postprocess} || $search->{follow};
    ($dir, $name, $_) = ($directory, $directory, '.');
    $search->{postprocess}->();
}

1;
