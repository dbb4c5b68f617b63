package File::Spec::Functions;

use strict;
use Exporter ();
use File::Spec;

our $VERSION   = '3.84';
our @ISA       = ('Exporter');
our @EXPORT    = qw(canonpath catdir catfile curdir rootdir updir no_upwards file_name_is_absolute path);
our @EXPORT_OK = qw(devnull tmpdir splitpath splitdir catpath abs2rel rel2abs case_tolerant);
our %EXPORT_TAGS = (ALL => [ @EXPORT_OK, @EXPORT ]);

# The commonest are functions of File::Spec::Unix.
package File::Spec::Unix {
    sub _fn_canonpath        { __PACKAGE__->canonpath(@_) }
    sub _fn_catdir           { __PACKAGE__->catdir(@_) }
    sub _fn_catfile          { __PACKAGE__->catfile(@_) }
    sub _fn_curdir ()        { '.' }
    sub _fn_rootdir ()       { '/' }
    sub _fn_updir ()         { '..' }
    sub _fn_devnull ()       { '/dev/null' }
    sub _fn_case_tolerant () { 0 }
}

for my $name (@EXPORT, @EXPORT_OK) {
    no strict 'refs';
    my $function = File::Spec->can($name) == File::Spec::Unix->can($name) && File::Spec::Unix->can("_fn_$name");
    *{"File::Spec::Functions::$name"} = $function || sub { File::Spec->$name(@_) };
}

1;
