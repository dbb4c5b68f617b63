# pl2js: last resort
package Digest::file;

use strict;
use warnings;
use Carp 'croak';
use Digest   ();
use Exporter ();

our $VERSION   = '1.20';
our @ISA       = ('Exporter');
our @EXPORT_OK = qw(digest_file_ctx digest_file digest_file_hex digest_file_base64);

sub digest_file_ctx {
    my ($path, @algorithm) = @_;
    croak('No digest algorithm specified') if !@algorithm;
    open my $file, '<:raw', $path or croak("Can't open '$path': $!");
    my $digest = Digest->new(@algorithm);
    $digest->addfile($file);
    return $digest;
}

sub digest_file        { digest_file_ctx(@_)->digest }
sub digest_file_hex    { digest_file_ctx(@_)->hexdigest }
sub digest_file_base64 { digest_file_ctx(@_)->b64digest }

1;
