package IO::Dir;

use strict;
use Exporter ();
use File::stat ();
use IO::File ();

our $VERSION   = '1.49';
our @ISA       = ('Exporter');
our @EXPORT_OK = ('DIR_UNLINK');

sub DIR_UNLINK () { 1 }

sub new {
    @_ == 1 || @_ == 2 or IO::Handle::_usage('IO::Dir->new([DIRNAME])');
    my ($class, @path) = @_;
    my $directory = Symbol::gensym();
    return !@path || IO::Dir::open($directory, @path) ? bless($directory, $class) : undef;
}

sub open {
    @_ == 2 or IO::Handle::_usage('$dh->open(DIRNAME)');
    my ($directory, $path) = @_;
    opendir $directory, $path or return undef;
    ${*$directory}{io_dir_path} = $path;
    return 1;
}

sub close  { @_ == 1 or IO::Handle::_usage('$dh->close()');   closedir $_[0] }
sub read   { @_ == 1 or IO::Handle::_usage('$dh->read()');    readdir $_[0] }
sub seek   { @_ == 2 or IO::Handle::_usage('$dh->seek(POS)'); seekdir $_[0], $_[1] }
sub tell   { @_ == 1 or IO::Handle::_usage('$dh->tell()');    telldir $_[0] }
sub rewind { @_ == 1 or IO::Handle::_usage('$dh->rewind()');  rewinddir $_[0] }

# As a tied hash, the keys are the names in the directory and the values their status.

sub TIEHASH {
    my ($class, $path, $options) = @_;
    my $directory = $class->new($path) or return undef;
    ${*$directory}{io_dir_unlink} = ($options || 0) & DIR_UNLINK;
    return $directory;
}

sub _path_to { ${ *{ $_[0] } }{io_dir_path} . "/$_[1]" }

sub FIRSTKEY { $_[0]->rewind; scalar $_[0]->read }
sub NEXTKEY  { scalar $_[0]->read }
sub EXISTS   { -e _path_to(@_) }
sub FETCH    { File::stat::lstat(_path_to(@_)) }
sub CLEAR    { $_[0]->DELETE($_) for do { $_[0]->rewind; $_[0]->read } }

sub STORE {
    my ($directory, $name, $times) = @_;
    my $path = _path_to($directory, $name);
    IO::File->new($path, '>') if !-e $path;
    utime ref $times ? @$times[ 0, 1 ] : ($times, $times), $path;
}

sub DELETE {
    my ($directory, $name) = @_;
    return 0 if !${*$directory}{io_dir_unlink};
    my $path = _path_to($directory, $name);
    return -d $path ? rmdir $path : unlink $path;
}

1;
