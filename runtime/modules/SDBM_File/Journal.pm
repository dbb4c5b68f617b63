# The files of earlier releases. The .pag file is a header with the format's version, then a record for each store or delete.
# Each operation first reads what has been appended, so several handles and processes can share a file.
package SDBM_File::Journal;

use strict;
use warnings;
use Fcntl ();

my $MAGIC    = 'pl2js sdbm';
my $FORMAT   = 1;
my $HEADER   = pack 'a* n', $MAGIC, $FORMAT;
my $DELETION = 0xffff;

# No page starts so: its first two bytes would count more entries than it has room for.
sub recognizes {
    my (undef, $file) = @_;
    sysread $file, my $start, length $MAGIC;
    return ($start // '') eq $MAGIC;
}

sub new {
    my ($class, $path, $is_writable) = @_;
    my $self = bless { path => $path, access => $is_writable ? Fcntl::O_RDWR() | Fcntl::O_APPEND() : Fcntl::O_RDONLY() }, $class;
    $self->_open or return undef;
    $self->_refresh;

    # A record that a crash cut short must go, or it would swallow the next.
    truncate $self->{file}, $self->{offset} if $is_writable && -s $self->{file} > $self->{offset};
    $self->_compact if $is_writable && $self->{records} > 1000 + 2 * keys %{ $self->{entries} };
    return $self;
}

sub _open {
    my ($self) = @_;
    sysopen my $file, $self->{path}, $self->{access} or return 0;
    @$self{qw(file entries offset records)} = ($file, {}, 0, 0);
    return 1;
}

# Returns the entries, brought up to date. A journal that was compacted meanwhile is read afresh.
sub _refresh {
    my ($self) = @_;
    my ($links, $size) = (stat $self->{file})[ 3, 7 ];
    if (($links == 0 || $size < $self->{offset}) && $self->_open) { $size = -s $self->{file} }
    return $self->{entries} if $size && $size == $self->{offset};
    sysseek $self->{file}, $self->{offset}, Fcntl::SEEK_SET();
    sysread $self->{file}, my $bytes, $size - $self->{offset};
    if ($self->{offset} == 0) {
        SDBM_File::_croak("$self->{path} has been made anew, and must be tied again") if index($bytes, $MAGIC) != 0;
        my $format = unpack 'n', substr $bytes, length $MAGIC;
        SDBM_File::_croak("$self->{path} has format $format; this pl2js reads up to $FORMAT") if $format > $FORMAT;
    }
    $self->_replay($bytes, $self->{offset} ? 0 : length $HEADER);
    return $self->{entries};
}

# A record is two 16-bit lengths, the key and the value.
sub _replay {
    my ($self, $bytes, $position) = @_;
    while ($position + 4 <= length $bytes) {
        my ($key_size, $value_size) = unpack 'n n', substr $bytes, $position, 4;
        my $end = $position + 4 + $key_size + ($value_size == $DELETION ? 0 : $value_size);
        last if $end > length $bytes;
        my $key = substr $bytes, $position + 4, $key_size;
        delete $self->{entries}{$key};
        $self->{entries}{$key} = substr $bytes, $end - $value_size, $value_size if $value_size != $DELETION;
        $self->{records}++;
        $position = $end;
    }
    $self->{offset} += $position;
}

sub _record {
    my ($key, $value) = @_;
    return pack 'n n a* a*', length $key, length($value) // $DELETION, $key, $value // '';
}

sub _compact {
    my ($self) = @_;
    my ($entries, $scratch) = ($self->{entries}, "$self->{path}.$$");
    my $image = join '', $HEADER, map { _record($_, $entries->{$_}) } keys %$entries;
    sysopen my $file, $scratch, Fcntl::O_WRONLY() | Fcntl::O_CREAT() | Fcntl::O_EXCL(), 0600 or return;
    chmod((stat $self->{file})[2] & 07777, $scratch);
    my $is_written = (syswrite($file, $image) // 0) == length $image && close $file;
    $is_written && rename $scratch, $self->{path} or unlink $scratch;
}

sub _append {
    my ($self, $key, $value) = @_;
    $self->_refresh;
    my $record = _record($key, $value);
    return (syswrite($self->{file}, $record) // 0) == length $record;
}

sub fetch  { $_[0]->_refresh->{ $_[1] } }
sub store  {&_append}
sub remove { exists $_[0]->_refresh->{ $_[1] } && &_append }
sub names  { keys %{ $_[0]->_refresh } }

1;
