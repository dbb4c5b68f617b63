package Metadata;
use strict;
use warnings;
use Image::ExifTool;

=head2 tags

Gives a file's tags by name, as ExifTool prints them.

=cut

# @param {Uint8Array} $bytes
# @returns {Record<string, string>}
sub tags {
    my ($bytes) = @_;
    my $found = Image::ExifTool->new->ImageInfo(\$bytes);
    my %tags = map { $_ => $found->{$_} } grep { !ref $found->{$_} } keys %$found;
    utf8::decode($_) for values %tags;
    return \%tags;
}

1;
