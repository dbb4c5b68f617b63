package File::stat;

use strict;
use warnings;
use Exporter ();
use overload '-X' => \&_test, fallback => 1;

our $VERSION = '1.12';

my @FIELDS = qw(dev ino mode nlink uid gid rdev size atime mtime ctime blksize blocks);

our @EXPORT      = qw(stat lstat);
our @EXPORT_OK   = ((map { "\$st_$_" } @FIELDS), 'stat_cando');
our %EXPORT_TAGS = (FIELDS => [ (map { "\$st_$_" } @FIELDS), @EXPORT ]);

sub import { goto &Exporter::import }

for my $index (0 .. $#FIELDS) {
    no strict 'refs';
    *{"File::stat::$FIELDS[$index]"} = sub {
        $_[0][$index] = $_[1] if @_ > 1;
        return $_[0][$index];
    };
}

sub new {
    my ($class, %fields) = @_;
    return bless [ @fields{@FIELDS} ], $class;
}

sub populate : prototype(@) {
    return if !@_;
    no strict 'refs';
    ${"File::stat::st_$FIELDS[$_]"} = $_[$_] for 0 .. $#FIELDS;
    return bless [@_];
}

sub lstat : prototype($) { populate(CORE::lstat $_[0]) }

# A bareword handle arrives as its name.
sub stat : prototype($) {
    my ($file) = @_;
    my @fields = CORE::stat $file;
    return populate(@fields) if @fields || ref $file;
    local $!;
    no strict 'refs';
    my $handle = $file =~ /::|\ASTD(?:IN|OUT|ERR)\z/ ? $file : caller() . "::$file";
    return defined fileno $handle ? populate(CORE::stat \*$handle) : ();
}

# `$access` is one of the owner's permission bits.
sub cando {
    my ($self, $access, $effective) = @_;
    my ($mode, $owner, $group) = @$self[ 2, 4, 5 ];
    my $user = $effective ? $> : $<;
    return $access != 0100 || ($mode & 0170000) == 0040000 || !!($mode & 0111) if $user == 0;
    my $shift = $owner == $user ? 0 : (grep { $_ == $group } split ' ', $effective ? $) : $() ? 3 : 6;
    return !!($mode & $access >> $shift);
}

sub stat_cando { cando(@_) }

my %ACCESS = (r => 0400,    w => 0200,    x => 0100);
my %TYPE   = (f => 0100000, d => 0040000, l => 0120000, p => 0010000, S => 0140000, b => 0060000, c => 0020000);
my %FLAG   = (u => 04000,   g => 02000,   k => 01000);
my %AGE    = (A => 8,       M => 9,       C => 10);

sub _test {
    my ($self, $test) = @_;
    return $self->cando($ACCESS{ lc $test }, $test eq lc $test) if $ACCESS{ lc $test };
    return ($self->[2] & 0170000) == $TYPE{$test}   if $TYPE{$test};
    return !!($self->[2] & $FLAG{$test})            if $FLAG{$test};
    return ($^T - $self->[ $AGE{$test} ]) / 86400   if $AGE{$test};
    return $self->[4] == ($test eq 'o' ? $> : $<)   if lc $test eq 'o';
    return $self->[7]                               if $test eq 's';
    return $self->[7] == 0                          if $test eq 'z';
    return 1                                        if $test eq 'e';
    require Carp;
    Carp::croak("-$test is not implemented on a File::stat object");
}

1;
