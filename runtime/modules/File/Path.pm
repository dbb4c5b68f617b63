package File::Path;

use strict;
use Cwd ();
use Exporter ();
use File::Basename ();
use File::Spec;

our $VERSION   = '2.18';
our @ISA       = ('Exporter');
our @EXPORT    = qw(mkpath rmtree);
our @EXPORT_OK = qw(make_path remove_tree);

sub _carp  { require Carp; Carp::carp(@_) }
sub _croak { require Carp; Carp::croak(@_) }

sub _is_options { UNIVERSAL::isa($_[0], 'HASH') && ref $_[0] }

# Takes a copy of the options off the end of the arguments, and empties the lists that they ask to have filled.
sub _options {
    my ($arguments, $function, @known) = @_;
    my %options = @$arguments && _is_options($arguments->[-1]) ? %{ pop @$arguments } : ();
    my %known   = map { $_ => 1 } @known;
    my @unknown = grep { !$known{$_} } sort keys %options;
    _carp("Unrecognized option(s) passed to $function: @unknown") if @unknown;
    ${ $options{$_} } = [] for grep { $known{$_} && $options{$_} } qw(error result);
    return \%options;
}

sub _report {
    my ($options, $path, $problem) = @_;
    my $reason = $! ? ": $!" : '';
    return push @{ ${ $options->{error} } }, { $path // '' => "$problem$reason" } if $options->{error};
    _carp(defined $path ? "$problem for $path$reason" : "$problem$reason");
}

sub _paths { ref $_[0] eq 'ARRAY' ? @{ $_[0] } : $_[0] }

sub mkpath {
    return make_path(@_) if @_ && _is_options($_[-1]);
    my ($paths, $verbose, $mode) = @_;
    return make_path(_paths($paths), { verbose => $verbose, mode => $mode });
}

sub make_path {
    my @paths   = @_;
    my $options = _options(\@paths, 'mkpath() or make_path()', qw(chmod error group mask mode owner uid user verbose));
    $options->{mode} //= $options->{mask} // 0777;
    my ($owner, $group) = ($options->{owner} // $options->{user} // $options->{uid}, $options->{group});
    $options->{owner} = _identity($options, $owner, sub { scalar getpwnam $owner }, 'uid', 'ownership');
    $options->{group} = _identity($options, $group, sub { scalar getgrnam $group }, 'gid', 'group ownership');
    my @created = map { _make($options, $_) } grep { defined && length } map { _paths($_) } @paths;
    return @created;
}

# A numeric owner or group, or -1 to leave it as it is.
sub _identity {
    my ($options, $name, $look_up, $kind, $what) = @_;
    return $name // -1 if !defined $name || $name !~ /\D/;
    my $number = $look_up->();
    return $number if defined $number;
    local $! = 0;
    _report($options, undef, "unable to map $name to a $kind, $what not changed");
    return -1;
}

sub _make {
    my ($options, $path) = @_;
    return if -d $path;
    my $parent  = File::Basename::dirname($path);
    my @created = $parent eq $path ? () : _make($options, $parent);
    print "mkdir $path\n" if $options->{verbose};
    if (!mkdir $path, $options->{mode}) {
        my $error = $! + 0;
        return @created if -d $path;
        $! = $error;
        _croak("mkdir $path: $!") if !$options->{error};
        push @{ ${ $options->{error} } }, { $path => "$!" };
        return @created;
    }
    my ($owner, $group, $mode) = @$options{qw(owner group chmod)};
    if (($owner != -1 || $group != -1) && !chown $owner, $group, $path) {
        _report($options, undef, "Cannot change ownership of $path to $owner:$group");
    }
    _report($options, undef, "Cannot change permissions of $path to $mode") if defined $mode && !chmod $mode, $path;
    return (@created, $path);
}

sub rmtree {
    return remove_tree(@_) if @_ && _is_options($_[-1]);
    my ($paths, $verbose, $safe) = @_;
    if (!defined $paths || $paths eq '') {
        _carp("No root path(s) specified\n");
        return 0;
    }
    return remove_tree(_paths($paths), { verbose => $verbose, safe => $safe });
}

sub remove_tree {
    my @paths   = @_;
    my $options = _options(\@paths, 'remove_tree()', qw(error keep_root result safe verbose));
    my $here    = Cwd::getcwd();
    my $removed = 0;
    for my $path (grep { defined && length } map { _paths($_) } @paths) {
        my $real = !-l $path && -d _ && Cwd::abs_path($path);
        if ($real && defined $here && index($here, $real =~ s{/?\z}{/}r) == 0) {
            local $! = 0;
            _report($options, $path, "cannot remove path when cwd is $here");
            next;
        }
        $options->{root} = "$path" =~ s{(?<=.)/+\z}{}r;
        $removed += _remove($options, $options->{root}, $options->{keep_root});
    }
    return $removed;
}

sub _remove {
    my ($options, $path, $keep) = @_;
    my $mode = (lstat $path)[2] // return 0;
    return _remove_directory($options, $path, $mode & 07777, $keep) if -d _;
    if ($options->{safe} && !-l _ && !-w $path) {
        print "skipped $path\n" if $options->{verbose};
        return 0;
    }
    print 'unlink ', File::Spec->canonpath($path), "\n" if $options->{verbose};
    return _removed($options, $path) if unlink $path;
    _report($options, $path, 'cannot unlink file');
    return 0;
}

sub _remove_directory {
    my ($options, $path, $mode, $keep) = @_;
    chmod $mode | 0700, $path if ($mode & 0700) != 0700 && !$options->{safe};
    my $removed = 0;
    if (opendir my $directory, $path) {
        my @names = grep { $_ ne '.' && $_ ne '..' } readdir $directory;
        closedir $directory;
        $removed += _remove($options, "$path/$_") for @names;
    }
    else {
        _report($options, $path, 'cannot opendir');
    }
    return $removed if $keep;
    print 'rmdir ', _shown($options, $path), "\n" if $options->{verbose};
    return $removed + _removed($options, $path) if rmdir $path;
    _report($options, $path, 'cannot remove directory');
    chmod $mode, $path;
    return $removed;
}

# What lies below a root is listed by its last name alone.
sub _shown {
    my ($options, $path) = @_;
    return $path eq $options->{root} ? $path : $path =~ s{.*/}{}sr;
}

sub _removed {
    my ($options, $path) = @_;
    push @{ ${ $options->{result} } }, _shown($options, $path) if $options->{result};
    return 1;
}

1;
