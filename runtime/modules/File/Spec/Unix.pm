package File::Spec::Unix;

use strict;
use Cwd ();

our $VERSION = '3.84';

sub curdir        { '.' }
sub updir         { '..' }
sub rootdir       { '/' }
sub devnull       { '/dev/null' }
sub case_tolerant { 0 }

# A textual clean-up. `x/..` stays, because x may be a symbolic link.
sub canonpath {
    my ($class, $path) = @_;
    return undef if !defined $path;
    my $absolute = substr($path, 0, 1) eq '/';
    my @parts    = grep { $_ ne '' && $_ ne '.' } split m{/}, $path;
    if ($absolute) {
        shift @parts while @parts && $parts[0] eq '..';
        return '/' . CORE::join('/', @parts);
    }
    return @parts ? CORE::join('/', @parts) : $path eq '' ? '' : '.';
}

sub catdir {
    my ($class, @directories) = @_;
    return $class->canonpath(CORE::join('/', @directories, ''));
}

sub catfile {
    my ($class, @directories) = @_;
    my $file = $class->canonpath(pop @directories);
    return $file if !@directories;
    my $directory = $class->catdir(@directories);
    return substr($directory, -1) eq '/' ? "$directory$file" : "$directory/$file";
}

sub join {
    my $class = shift;
    return $class->catfile(@_);
}

# The first writable directory. The classes for other systems, which an installed perl supplies, call this too.
sub _tmpdir {
    my ($class, @candidates) = @_;
    my ($found) = grep { defined && -d && -w } @candidates;
    return $class->rel2abs($found // $class->curdir);
}

sub tmpdir { $_[0]->_tmpdir($ENV{TMPDIR}, '/tmp') }

sub no_upwards {
    my ($class, @names) = @_;
    return grep { $_ ne '.' && $_ ne '..' } @names;
}

sub file_name_is_absolute { substr($_[1], 0, 1) eq '/' }

sub path {
    return if !exists $ENV{PATH};
    return map { $_ eq '' ? '.' : $_ } split /:/, $ENV{PATH};
}

sub splitpath {
    my ($class, $path, $no_file) = @_;
    my $end = $no_file || $path =~ m{/\.\.?\z} ? length $path : rindex($path, '/') + 1;
    return ('', substr($path, 0, $end), substr($path, $end));
}

sub splitdir { split m{/}, $_[1], -1 }

sub catpath {
    my ($class, $volume, $directory, $file) = @_;
    my $joint = $directory ne '' && $file ne '' && $directory !~ m{/\z} && $file !~ m{\A/} ? '/' : '';
    return "$directory$joint$file";
}

sub rel2abs {
    my ($class, $path, $base) = @_;
    return $class->canonpath($path) if $class->file_name_is_absolute($path);
    $base = defined $base && $base ne '' ? $class->rel2abs($base) : Cwd::getcwd();
    return $class->catdir($base, $path);
}

sub abs2rel {
    my ($class, $path, $base) = @_;
    $base = Cwd::getcwd() if !defined $base || $base eq '';
    my ($path_volume, $path_directories) = $class->splitpath($class->rel2abs($path), 1);
    my ($base_volume, $base_directories) = $class->splitpath($class->rel2abs($base), 1);
    return $class->canonpath($path) if $path_volume ne $base_volume;

    my @target = grep { $_ ne '' } $class->splitdir($path_directories);
    my @origin = grep { $_ ne '' } $class->splitdir($base_directories);
    my @common;
    while (@target && @origin && $class->_same($target[0], $origin[0])) {
        push @common, shift @target;
        shift @origin;
    }
    my @back;
    for my $step (@origin) {
        if    ($step ne $class->updir)               { unshift @back, $class->updir }
        elsif (@back && $back[0] eq $class->updir)   { shift @back }
        elsif (@common)                              { unshift @back, pop @common }
    }
    return @back || @target ? $class->catdir(@back, @target) : $class->curdir;
}

sub _same { $_[1] eq $_[2] }

1;
