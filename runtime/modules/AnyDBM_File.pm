package AnyDBM_File;

# pl2js: always ours

use strict;
use SDBM_File ();

our $VERSION = '1.01';

# A program may list the libraries that it prefers. All but this one are written in C.
our @ISA = ('SDBM_File');

1;
