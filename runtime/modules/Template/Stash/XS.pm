# pl2js: always ours
# The Template Toolkit uses this C version of its stash by default, with no fallback. The Perl version behaves the same.
package Template::Stash::XS;
use strict;
use warnings;
use parent 'Template::Stash';

1;
