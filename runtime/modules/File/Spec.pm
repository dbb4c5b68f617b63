package File::Spec;

use strict;
use File::Spec::Unix;

our $VERSION = '3.84';
our @ISA     = ('File::Spec::Unix');

1;
