package Encode::Guess;
use strict;
use warnings;
use Carp ();
use Encode ();

our $VERSION        = '2.08';
our @ISA            = 'Encode::Encoding';
our @EXPORT         = 'guess_encoding';
our $NoUTFAutoGuess = 0;

my $guesser = __PACKAGE__->Define('Guess');
my @suspects;

sub import {
    my $class = shift;
    no strict 'refs';
    *{ caller() . '::guess_encoding' } = \&guess_encoding;
    $class->set_suspects(@_);
}

sub _encodings { return map { Encode::find_encoding($_) || Carp::croak("Unknown encoding: $_") } @_ }

sub set_suspects { shift; @suspects = _encodings(@_); return }
sub add_suspects { shift; push @suspects, _encodings(@_); return }
sub guess_encoding { return $guesser->guess(@_) }

sub decode ($$;$) {
    my ($self, $bytes, $check) = @_;
    my $encoding = $self->guess($bytes);
    Carp::croak($encoding) if !ref $encoding;
    my $text = $encoding->decode($bytes, $check || 0);
    $_[1] = $bytes if $check;
    return $text;
}

# UTF-16 and UTF-32 show by a byte-order mark, or by where their zero bytes fall.
sub _wide_encoding {
    my ($bytes) = @_;
    return 'UTF-32' if $bytes =~ /\A(?:\0\0\xfe\xff|\xff\xfe\0\0)/;
    return 'UTF-16' if $bytes =~ /\A(?:\xfe\xff|\xff\xfe)/;
    return if $bytes !~ /\0/;
    my $size = $bytes =~ /\0\0/ ? 4 : 2;
    my $big_endian_votes = 0;
    $big_endian_votes += /\A\0/ - /\0\z/ for unpack "(a$size)*", $bytes;
    return 'UTF-' . 8 * $size . ($big_endian_votes > 0 ? 'BE' : 'LE');
}

sub _decodes {
    my ($encoding, $bytes) = @_;
    $encoding->decode($bytes, Encode::FB_QUIET);
    return $bytes eq '';
}

sub guess {
    my (undef, $bytes, @more) = @_;
    return 'Empty string, empty guess' if !length $bytes;
    if (!$NoUTFAutoGuess) {
        my $evident = utf8::is_utf8($bytes) || $bytes =~ /\A\xef\xbb\xbf/ ? 'utf8' : _wide_encoding($bytes);
        return Encode::find_encoding($evident) if $evident;
    }
    return Encode::find_encoding('ascii') if $bytes !~ /[^\0-\x1a\x1c-\x7f]/;
    my %fitting = map { $_->name => $_ } grep { _decodes($_, $bytes) }
        @suspects, _encodings(@more, $NoUTFAutoGuess ? () : 'utf8');
    my @names = sort keys %fitting;
    return 'No appropriate encodings found!' if !@names;
    return @names == 1 ? $fitting{ $names[0] } : 'Encodings too ambiguous: ' . join ' or ', @names;
}

1;
