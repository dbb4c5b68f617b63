# pl2js: last resort
package Digest::base;

use strict;
use warnings;

our $VERSION = '1.20';

sub _croak { require Carp; Carp::croak(@_) }

sub reset { shift->new(@_) }

sub addfile {
    my ($self, $handle) = @_;
    while (read($handle, my $piece, 4096) // _croak("Read failed: $!")) { $self->add($piece) }
    return $self;
}

sub add_bits {
    my $self = shift;
    my ($bytes, $count) = @_ == 1 ? (pack('B*', $_[0]), length $_[0]) : @_;
    _croak('Number of bits must be multiple of 8 for this algorithm') if $count % 8;
    return $self->add(substr $bytes, 0, $count / 8);
}

sub hexdigest { unpack 'H*', shift->digest(@_) }

sub base64_padded_digest {
    require MIME::Base64;
    return MIME::Base64::encode_base64(shift->digest(@_), '');
}

sub b64digest { shift->base64_padded_digest(@_) =~ s/=+\z//r }

1;
