package File::Spec::Functions;

use strict;
use Exporter ();
use File::Spec;

our $VERSION   = '3.84';
our @ISA       = ('Exporter');
our @EXPORT    = qw(canonpath catdir catfile curdir rootdir updir no_upwards file_name_is_absolute path);
our @EXPORT_OK = qw(devnull tmpdir splitpath splitdir catpath abs2rel rel2abs case_tolerant);
our %EXPORT_TAGS = (ALL => [ @EXPORT_OK, @EXPORT ]);

my %is_constant = map { $_ => 1 } qw(curdir rootdir updir devnull case_tolerant);

for my $name (@EXPORT, @EXPORT_OK) {
    no strict 'refs';
    *{"File::Spec::Functions::$name"} = $is_constant{$name} ? sub () { File::Spec->$name } : sub { File::Spec->$name(@_) };
}

1;
