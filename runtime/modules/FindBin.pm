package FindBin;

use strict;
use Cwd ();
use Exporter ();
use File::Basename ();
use File::Spec;

our $VERSION     = '1.53';
our @ISA         = ('Exporter');
our @EXPORT_OK   = qw($Bin $Script $RealBin $RealScript $Dir $RealDir);
our %EXPORT_TAGS = (ALL => [@EXPORT_OK]);

our ($Bin, $Script, $RealBin, $RealScript);
*Dir     = \$Bin;
*RealDir = \$RealBin;

sub _locate {
    my ($name, $directory) = File::Basename::fileparse($_[0]);
    return ($name, Cwd::abs_path($directory) // File::Spec->rel2abs($directory));
}

# A built program runs where its Perl source need not exist, so a missing file is no error.
sub again {
    if ($0 eq '-e' || $0 eq '-') {
        $Script = $RealScript = $0;
        $Bin    = $RealBin    = Cwd::getcwd();
        return;
    }
    ($Script,     $Bin)     = _locate($0);
    ($RealScript, $RealBin) = _locate(Cwd::abs_path($0) // $0);
    return;
}

sub init { again() }

again();

1;
