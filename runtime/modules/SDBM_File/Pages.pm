# Perl's own format. The .pag file is pages of 1024 bytes, and a key's page is the low bits of its hash. The .dir file says
# how many bits: it is a binary tree, a bit for each node, in which a set bit means that the page was split by the next.
# Nothing is kept in memory, so several handles and processes can share a file.
package SDBM_File::Pages;

use strict;
use warnings;
use Fcntl ();

my $PAGE_SIZE  = 1024;
my $BLOCK_SIZE = 4096;
my $MOST_BITS  = 31;

sub new {
    my ($class, $path, $pages, $directory) = @_;
    my $self = bless { path => $path, pages => $pages, directory => $directory }, $class;
    $self->_pairs(0);
    return $self;
}

# Each byte counts as signed.
sub _hash {
    my $hash = 0;
    $hash = ($hash * 65599 + $_) % 4294967296 for unpack 'c*', $_[0];
    return $hash;
}

# What lies beyond the end of a file is zeros.
sub _read {
    my ($file, $number, $size) = @_;
    sysseek $file, $number * $size, Fcntl::SEEK_SET();
    defined sysread $file, my $bytes, $size or SDBM_File::_croak("Can't read an SDBM file: $!");
    return $bytes . "\0" x ($size - length $bytes);
}

sub _write {
    my ($file, $number, $bytes) = @_;
    return sysseek($file, $number * length $bytes, Fcntl::SEEK_SET()) && (syswrite($file, $bytes) // 0) == length $bytes;
}

# `$blocks` keeps what one operation has read of the directory. Gives a node's block and its bit within that.
sub _block_of {
    my ($self, $node, $blocks) = @_;
    my $number = int($node / (8 * $BLOCK_SIZE));
    return (\($blocks->{$number} //= _read($self->{directory}, $number, $BLOCK_SIZE)), $node % (8 * $BLOCK_SIZE), $number);
}

sub _is_split {
    my ($block, $bit) = &_block_of;
    return vec $$block, $bit, 1;
}

sub _mark_split {
    my ($self, $node) = @_;
    my ($block, $bit, $number) = $self->_block_of($node, {});
    vec($$block, $bit, 1) = 1;
    return _write($self->{directory}, $number, $$block);
}

# A key's page, the bits that tell it, and its node.
sub _place {
    my ($self, $key) = @_;
    my ($hash, $bits, $node, %blocks) = (_hash($key), 0, 0);
    $node = 2 * $node + 1 + ($hash >> $bits++ & 1) while $self->_is_split($node, \%blocks);
    return ($hash % 2**$bits, $bits, $node);
}

# A page starts with a count and the offsets of its keys and values, which fill it from the end.
sub _pairs {
    my ($self, $number) = @_;
    my $page  = _read($self->{pages}, $number, $PAGE_SIZE);
    my $count = unpack 'v', $page;
    my @ends  = ($PAGE_SIZE, unpack 'v/v', $page);
    SDBM_File::_croak("$self->{path} is not an SDBM file")
        if $count % 2 || $ends[-1] < 2 + 2 * $count || grep { $ends[$_] > $ends[ $_ - 1 ] } 1 .. $#ends;
    my @texts = map { substr $page, $ends[$_], $ends[ $_ - 1 ] - $ends[$_] } 1 .. $count;
    return map { [ @texts[ 2 * $_, 2 * $_ + 1 ] ] } 0 .. $count / 2 - 1;
}

# Undef if they do not fit.
sub _page {
    my @texts = map {@$_} @_;
    my ($body, $end) = (join('', reverse @texts), $PAGE_SIZE);
    my $room = $PAGE_SIZE - length $body;
    return $room < 2 + 2 * @texts ? undef : pack "a$room a*", pack('v/v', map { $end -= length } @texts), $body;
}

sub fetch {
    my ($self, $key) = @_;
    my ($number) = $self->_place($key);
    my $page = _read($self->{pages}, $number, $PAGE_SIZE);
    return undef if index($page, $key) < 0;
    my ($end, @offsets) = ($PAGE_SIZE, unpack 'v/v', $page);
    while (my ($key_start, $value_start) = splice @offsets, 0, 2) {
        return substr $page, $value_start, $key_start - $value_start if substr($page, $key_start, $end - $key_start) eq $key;
        $end = $value_start;
    }
    return undef;
}

# Most keys are new and fit, which needs no page to be taken apart.
sub _extended {
    my ($page, $key, $value) = @_;
    my $count = unpack 'v', $page;
    return undef if $count >= $PAGE_SIZE / 2;
    my $end   = $count ? unpack 'v', substr $page, 2 * $count, 2 : $PAGE_SIZE;
    my $start = $end - length($key) - length $value;
    return undef if $start < 6 + 2 * $count || $end > $PAGE_SIZE || index($page, $key, $end) >= 0;
    substr $page, $start, $end - $start, $value . $key;
    substr $page, 2 + 2 * $count, 4, pack 'v v', $end - length $key, $start;
    return pack('v', $count + 2) . substr $page, 2;
}

sub store {
    my ($self, $key, $value) = @_;
    while (1) {
        my ($number, $bits, $node) = $self->_place($key);
        my $extended = _extended(_read($self->{pages}, $number, $PAGE_SIZE), $key, $value);
        return _write($self->{pages}, $number, $extended) if defined $extended;
        my @pairs = $self->_pairs($number);
        my $page  = _page((grep { $_->[0] ne $key } @pairs), [ $key, $value ]);
        return _write($self->{pages}, $number, $page) if defined $page;
        if ($bits == $MOST_BITS) { $! = 28; return 0 }    # ENOSPC
        my @halves = ([], []);
        push @{ $halves[ _hash($_->[0]) >> $bits & 1 ] }, $_ for @pairs;

        # In this order, each key can be found wherever a crash falls.
        _write($self->{pages}, $number + 2**$bits, _page(@{ $halves[1] }))
            && $self->_mark_split($node)
            && _write($self->{pages}, $number, _page(@{ $halves[0] }))
            or return 0;
    }
}

sub remove {
    my ($self, $key) = @_;
    my ($number) = $self->_place($key);
    my @pairs = $self->_pairs($number);
    my @kept  = grep { $_->[0] ne $key } @pairs;
    return @kept < @pairs && _write($self->{pages}, $number, _page(@kept));
}

# In the order of the pages, which are found through the directory, as the file may be nearly all holes.
sub names {
    my ($self) = @_;
    my (%bits_of, %blocks);
    my @pending = [ 0, 0, 0 ];
    while (my ($number, $bits, $node) = @{ pop @pending // [] }) {
        if ($self->_is_split($node, \%blocks)) { push @pending, map { [ $number + $_ * 2**$bits, $bits + 1, 2 * $node + 1 + $_ ] } 0, 1 }
        else                                   { $bits_of{$number} = $bits }
    }
    # A split that was cut short leaves copies behind in the old page.
    return map {
        my $number = $_;
        grep { _hash($_) % 2**$bits_of{$number} == $number } map { $_->[0] } $self->_pairs($number);
    } sort { $a <=> $b } keys %bits_of;
}

1;
