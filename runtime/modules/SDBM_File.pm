package SDBM_File;

# pl2js: always ours
#
# The .pag file is a journal: a header with the format's version, then a record for each store or delete.
# Each operation first reads what has been appended, so several handles and processes can share a file.

use strict;
use warnings;
use Exporter 'import';
use Fcntl ();

our $VERSION   = '1.17';
our @EXPORT_OK = qw(PAGFEXT DIRFEXT PAIRMAX);

sub PAGFEXT () { '.pag' }
sub DIRFEXT () { '.dir' }
sub PAIRMAX () { 1008 }

my $MAGIC     = 'pl2js sdbm';
my $FORMAT    = 1;
my $HEADER    = pack 'a* n', $MAGIC, $FORMAT;
my $DELETION  = 0xffff;
my $PAGE_SIZE = 1024;

sub _croak { require Carp; Carp::croak(@_) }

sub TIEHASH {
    my ($class, $name, $flags, $mode, $journal_name) = @_;
    _croak('Usage: SDBM_File::TIEHASH(dbtype, filename, flags, mode, pagname=NULL)') if @_ < 4;
    my $is_writable = ($flags & Fcntl::O_ACCMODE()) != Fcntl::O_RDONLY();
    my $access      = $is_writable ? Fcntl::O_RDWR() | Fcntl::O_APPEND() : Fcntl::O_RDONLY();
    my $self        = bless { path => $journal_name // $name . PAGFEXT, access => $access }, $class;
    $flags = $flags & ~Fcntl::O_ACCMODE() | $access;
    $self->_open($flags, $mode) or return undef;
    sysopen my $directory, defined $journal_name ? $name : $name . DIRFEXT, $flags, $mode or return undef;
    $self->_refresh;
    _croak("$self->{path} was written by perl's SDBM_File, and pl2js opens such files only for reading")
        if $is_writable && $self->{is_foreign};

    # A record that a crash cut short must go, or it would swallow the next.
    truncate $self->{file}, $self->{offset} if $is_writable && -s $self->{file} > $self->{offset};
    syswrite $self->{file}, $HEADER if $is_writable && !-s $self->{file};
    $self->_compact if $is_writable && $self->{records} > 1000 + 2 * keys %{ $self->{entries} };
    return $self;
}

sub _open {
    my ($self, $flags, $mode) = @_;
    sysopen my $file, $self->{path}, $flags, $mode // 0 or return 0;
    @$self{qw(file entries offset records)} = ($file, {}, 0, 0);
    return 1;
}

# Returns the entries, brought up to date. A journal that was compacted or emptied meanwhile is read afresh.
sub _refresh {
    my ($self) = @_;
    my ($links, $size) = (stat $self->{file})[ 3, 7 ];
    if (($links == 0 || $size < $self->{offset}) && $self->_open($self->{access})) { $size = -s $self->{file} }
    return $self->{entries} if $size <= $self->{offset};
    sysseek $self->{file}, $self->{offset}, Fcntl::SEEK_SET();
    sysread $self->{file}, my $bytes, $size - $self->{offset};
    if    ($self->{offset} > 0 && !$self->{is_foreign}) { $self->_replay($bytes, 0) }
    elsif (index($bytes, $MAGIC) != 0)                  { $self->_read_pages($bytes) }
    else {
        my $format = unpack 'n', substr $bytes, length $MAGIC;
        _croak("$self->{path} has format $format; this pl2js reads up to $FORMAT") if $format > $FORMAT;
        $self->_replay($bytes, length $HEADER);
    }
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

# In perl's own files, each page starts with a count and the offsets of its keys and values, which fill it from the end.
sub _read_pages {
    my ($self, $bytes) = @_;
    _croak("$self->{path} is not an SDBM file") if length($bytes) % $PAGE_SIZE;
    for my $page (unpack "(a$PAGE_SIZE)*", $bytes) {
        my @ends = ($PAGE_SIZE, unpack 'v/v', $page);
        my %pairs = map { substr $page, $ends[$_], $ends[ $_ - 1 ] - $ends[$_] } 1 .. $#ends;
        @{ $self->{entries} }{ keys %pairs } = values %pairs;
    }
    $self->{offset} += length $bytes;
    $self->{is_foreign} = 1;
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

sub _filtered {
    my ($self, $kind, $text) = @_;
    my $filter = $self->{$kind};
    return $text if !$filter || (!defined $text && $kind =~ /fetch/);
    _croak('recursion detected in SDBM_File::filter') if $self->{is_filtering};
    local $self->{is_filtering} = 1;
    $filter->() for $text;
    return $text;
}

sub _bytes {
    my $text = _filtered(@_) // '';
    utf8::downgrade($text = "$text", 1) or _croak('Wide character in subroutine entry');
    return $text;
}

for my $kind (qw(filter_fetch_key filter_store_key filter_fetch_value filter_store_value)) {
    no strict 'refs';
    *{"SDBM_File::$kind"} = sub {
        my ($self, $filter) = @_;
        (my $previous, $self->{$kind}) = ($self->{$kind}, $filter);
        return $previous;
    };
}

sub FETCH {
    my ($self, $key) = @_;
    return $self->_filtered('filter_fetch_value', $self->_refresh->{ $self->_bytes('filter_store_key', $key) });
}

sub EXISTS {
    my ($self, $key) = @_;
    return exists $self->_refresh->{ $self->_bytes('filter_store_key', $key) } ? 1 : 0;
}

sub STORE {
    my ($self, $key, $value) = @_;
    ($key, $value) = ($self->_bytes('filter_store_key', $key), $self->_bytes('filter_store_value', $value));
    _croak('No write permission to sdbm file') if $self->{access} == Fcntl::O_RDONLY();
    if    (length($key) + length($value) > PAIRMAX) { $! = 22 }    # EINVAL
    elsif ($self->_append($key, $value))            { return 0 }
    _croak(sprintf 'sdbm store returned -1, errno %d, key "%s"', $!, $key);
}

sub DELETE {
    my ($self, $key) = @_;
    $key = $self->_bytes('filter_store_key', $key);
    return $self->{access} != Fcntl::O_RDONLY() && exists $self->_refresh->{$key} && $self->_append($key) ? 0 : -1;
}

sub CLEAR {
    my ($self) = @_;
    return if $self->{access} == Fcntl::O_RDONLY();
    $self->_append($_) for keys %{ $self->_refresh };
}

sub FIRSTKEY {
    my ($self) = @_;
    $self->{unvisited} = [ keys %{ $self->_refresh } ];
    return $self->NEXTKEY;
}

sub NEXTKEY {
    my ($self) = @_;
    return $self->_filtered('filter_fetch_key', shift @{ $self->{unvisited} });
}

1;
