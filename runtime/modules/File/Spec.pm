package File::Spec;

use strict;
use File::Spec::Unix;

our $VERSION = '3.84';
our @ISA     = $^O eq 'MSWin32' ? 'File::Spec::Win32' : 'File::Spec::Unix';
require File::Spec::Win32 if $^O eq 'MSWin32';

1;
