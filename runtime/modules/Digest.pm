# pl2js: last resort
package Digest;

use strict;
use warnings;

our $VERSION = '1.20';

# For each algorithm that is not named as its module is, the modules to try, some with arguments for `new`.
our %MMAP = (
    'SHA-1'      => [ [ 'Digest::SHA', 1 ], 'Digest::SHA1', [ 'Digest::SHA2', 1 ] ],
    'SHA-224'    => [ [ 'Digest::SHA', 224 ] ],
    'HMAC-MD5'   => 'Digest::HMAC_MD5',
    'HMAC-SHA-1' => 'Digest::HMAC_SHA1',
    'RIPEMD-160' => 'Crypt::RIPEMD160',
    (map { ("SHA-$_",  [ [ 'Digest::SHA', $_ ], [ 'Digest::SHA2', $_ ] ]) } 256, 384, 512),
    (map { ("SHA3-$_", [ [ 'Digest::SHA3', $_ ] ]) } 224, 256, 384, 512),
    (map { ("CRC-$_",  [ [ 'Digest::CRC', type => lc "crc$_" ] ]) } 16, 32, 'CCITT'),
);

# Ours are spelled out, for a build to take them along.
sub _require {
    my ($class) = @_;
    return require Digest::MD5 if $class eq 'Digest::MD5';
    return require Digest::SHA if $class eq 'Digest::SHA';
    require(($class =~ s{::}{/}gr) . '.pm');
}

sub new {
    my (undef, $algorithm, @arguments) = @_;
    my $choices = $MMAP{$algorithm} // 'Digest::' . $algorithm =~ s/\W+//gr;
    my $error;
    for (ref $choices ? @$choices : $choices) {
        my ($class, @fixed) = ref ? @$_ : $_;
        local $@;
        return $class->new(@fixed, @arguments) if $class->can('new') || eval { _require($class); 1 };
        $error //= $@;
    }
    die $error;
}

sub AUTOLOAD { shift->new(our $AUTOLOAD =~ s/.*:://r, @_) }

1;
