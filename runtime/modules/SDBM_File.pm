package SDBM_File;

# pl2js: always ours

use strict;
use warnings;
use Exporter 'import';
use Fcntl              ();
use SDBM_File::Journal ();
use SDBM_File::Pages   ();

our $VERSION   = '1.17';
our @EXPORT_OK = qw(PAGFEXT DIRFEXT PAIRMAX);

sub PAGFEXT () { '.pag' }
sub DIRFEXT () { '.dir' }
sub PAIRMAX () { 1008 }

our @CARP_NOT = ('SDBM_File::Journal', 'SDBM_File::Pages');

sub _croak { require Carp; Carp::croak(@_) }

sub TIEHASH {
    my ($class, $name, $flags, $mode, $pages_name) = @_;
    _croak('Usage: SDBM_File::TIEHASH(dbtype, filename, flags, mode, pagname=NULL)') if @_ < 4;
    my $is_writable = ($flags & Fcntl::O_ACCMODE()) != Fcntl::O_RDONLY();
    $flags = $flags & ~(Fcntl::O_ACCMODE() | Fcntl::O_APPEND()) | ($is_writable ? Fcntl::O_RDWR() : Fcntl::O_RDONLY());
    my $path = $pages_name // $name . PAGFEXT;
    sysopen my $pages,     $path,                                         $flags, $mode // 0 or return undef;
    sysopen my $directory, defined $pages_name ? $name : $name . DIRFEXT, $flags, $mode // 0 or return undef;
    my $store = SDBM_File::Journal->recognizes($pages)
        ? SDBM_File::Journal->new($path, $is_writable)
        : SDBM_File::Pages->new($path, $pages, $directory);
    return $store && bless { store => $store, is_writable => $is_writable }, $class;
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
    return $self->_filtered('filter_fetch_value', scalar $self->{store}->fetch($self->_bytes('filter_store_key', $key)));
}

sub EXISTS {
    my ($self, $key) = @_;
    return defined $self->{store}->fetch($self->_bytes('filter_store_key', $key)) ? 1 : 0;
}

sub STORE {
    my ($self, $key, $value) = @_;
    ($key, $value) = ($self->_bytes('filter_store_key', $key), $self->_bytes('filter_store_value', $value));
    _croak('No write permission to sdbm file') if !$self->{is_writable};
    if    (length($key) + length($value) > PAIRMAX) { $! = 22 }    # EINVAL
    elsif ($self->{store}->store($key, $value))     { return 0 }
    _croak(sprintf 'sdbm store returned -1, errno %d, key "%s"', $!, $key);
}

sub DELETE {
    my ($self, $key) = @_;
    $key = $self->_bytes('filter_store_key', $key);
    return $self->{is_writable} && $self->{store}->remove($key) ? 0 : -1;
}

sub CLEAR {
    my ($self) = @_;
    return if !$self->{is_writable};
    $self->{store}->remove($_) for $self->{store}->names;
}

sub FIRSTKEY {
    my ($self) = @_;
    $self->{unvisited} = [ $self->{store}->names ];
    return $self->NEXTKEY;
}

sub NEXTKEY {
    my ($self) = @_;
    return $self->_filtered('filter_fetch_key', shift @{ $self->{unvisited} });
}

1;
