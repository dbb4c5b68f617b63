package DirHandle;

use strict;
use Symbol ();

our $VERSION = '1.05';

sub new {
    my ($class, @path) = @_;
    my $directory = Symbol::gensym();
    return !@path || opendir($directory, $path[0]) ? bless($directory, $class) : undef;
}

sub open   { opendir $_[0], $_[1] }
sub close  { closedir $_[0] }
sub read   { readdir $_[0] }
sub rewind { rewinddir $_[0] }

1;
