# pl2js: last resort
package File::Compare;

use strict;
use warnings;
use Exporter 'import';

our $VERSION   = '1.1007';
our @EXPORT    = ('compare');
our @EXPORT_OK = qw(cmp compare_text);

sub croak { require Carp; goto &Carp::croak }

sub _handle {
    my ($source, $layer) = @_;
    return $source if ref \$source eq 'GLOB' || ref $source && grep { UNIVERSAL::isa($source, $_) } qw(GLOB IO::Handle);
    open my $handle, "<$layer", $source or return undef;
    return $handle;
}

# `$next` gives a handle's next piece: empty at the end, and undef after an error.
sub _compare {
    my ($from, $to, $layer, $next, $differ) = @_;
    croak('from undefined') if !defined $from;
    croak('to undefined')   if !defined $to;
    my @handles = map { _handle($_, $layer) // return -1 } $from, $to;
    while (1) {
        my ($left, $right) = map { $next->($_) // return -1 } @handles;
        return $left eq $right ? 0 : 1 if $left eq '' || $right eq '';
        return 1                       if $differ ? $differ->($left, $right) : $left ne $right;
    }
}

sub compare {
    croak('Usage: compare( file1, file2 [, buffersize]) ') if @_ != 2 && @_ != 3;
    my $size = $_[2] && $_[2] > 0 ? $_[2] : 1 << 16;
    return _compare(@_[ 0, 1 ], ':raw', sub { defined read($_[0], my $piece, $size) or return undef; $piece });
}

sub cmp {&compare}

sub compare_text {
    croak('Usage: compare_text( file1, file2 [, cmp-function])')         if @_ != 2 && @_ != 3;
    croak('Third arg to compare_text() function must be a code reference') if @_ == 3 && ref $_[2] ne 'CODE';
    return _compare(@_[ 0, 1 ], '', sub { readline($_[0]) // '' }, $_[2]);
}

1;
