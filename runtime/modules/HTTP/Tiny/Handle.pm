package HTTP::Tiny::Handle;

# A connection that speaks HTTP/1.1.

use strict;
use warnings;
use HTTP::Tiny::Transport;

my $TOKEN = qr/[!#\$%&'*+.^_`|~0-9A-Za-z-]+/;
my ( $LONGEST_LINE, $MOST_LINES, $PIECE ) = ( 16_384, 256, 1 << 18 );
my %SPELLING = map { lc, $_ } qw(Accept Accept-Charset Accept-Encoding Accept-Language Authorization Cache-Control Connection
  Content-Length Content-MD5 Content-Type Cookie DNT Date Expect From If-Match If-Modified-Since If-None-Match If-Range
  If-Unmodified-Since Max-Forwards Origin Pragma Proxy-Authorization Range Referer TE Trailer Transfer-Encoding Upgrade
  User-Agent Via X-XSS-Protection);
my @SYSTEM_AUTHORITIES = qw(/etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt /etc/ssl/ca-bundle.pem
  /etc/pki/tls/cacert.pem /etc/ssl/cert.pem /usr/local/share/certs/ca-root-nss.crt);

sub new { my $class = shift; bless { @_, buffer => '', pid => $$ }, $class }

sub DESTROY { HTTP::Tiny::Transport::close( $_[0]{number} ) if $_[0]{number} }

sub _printable { $_[0] =~ s/\r/\\r/gr =~ s/\n/\\n/gr =~ s/\t/\\t/gr =~ s/([^ -~])/sprintf '\\x%02X', ord $1/ger }

sub _bare { $_[0] =~ s/\A\[(.*)\]\z/$1/r }

sub connect {
    my ( $self, $host, $port ) = @_;
    ( $self->{number}, my $reason ) = HTTP::Tiny::Transport::open( _bare($host), $port, @$self{qw(local_address timeout)} );
    $self->{number} or die "Could not connect to '$host:$port': ", $reason || 'Connection timed out', "\n";
}

sub peer { HTTP::Tiny::Transport::peer( $_[0]{number} ) }

# The child of a fork leaves the connection to its parent.
sub is_idle { $_[0]{pid} == $$ && $_[0]{buffer} eq '' && HTTP::Tiny::Transport::is_idle( $_[0]{number} ) }

sub _slurp {
    my ( $option, $path ) = @_;
    open my $file, '<:raw', $path or die "$option '$path' not found or not readable\n";
    local ( $/, $. );
    return scalar(<$file>) . "\n";
}

# Undefined leaves it to the host.
sub _authorities {
    my ($options) = @_;
    my ( $file, $folders ) = delete @$options{qw(SSL_ca_file SSL_ca_path)};
    ( $file, $folders ) = @ENV{qw(SSL_CERT_FILE SSL_CERT_DIR)} if !defined $file && !defined $folders;
    ($file) = grep -f, @SYSTEM_AUTHORITIES if !length $file && !length $folders;
    my @files = length $file ? $file : ();
    for my $folder ( ref $folders ? @$folders : split /[:\0]/, $folders // '' ) {
        opendir my $listing, $folder or die "SSL_ca_path '$folder' not found or not readable\n";
        push @files, grep -f, map "$folder/$_", grep /\A[[:xdigit:]]{8}\.\d+\z/, readdir $listing;
    }
    return length $file || length $folders ? join '', "\n", map _slurp( SSL_ca_file => $_ ), @files : undef;
}

# As IO::Socket::SSL spells them: one version alone, or `SSLv23` with those that it must not be.
sub _versions {
    my ($text) = @_;
    my %is_allowed = map { $_ => 1 } 0 .. 3;
    for ( split /\s*:\s*/, $text // 'SSLv23:!TLSv1:!TLSv1_1' ) {
        next if /\A(?:SSLv23|!SSLv[23])\z/i;
        my ( $is_barred, $minor ) = /\A(!?)TLSv1(?:_?([123]))?\z/i or die "invalid SSL_version specified\n";
        if ($is_barred) { delete $is_allowed{ $minor // 0 } }
        else            { %is_allowed = ( $minor // 0 => 1 ) }
    }
    my @minors = sort keys %is_allowed or die "invalid SSL_version specified\n";
    return ( lowestVersion => $minors[0], highestVersion => $minors[-1] );
}

sub _tls_settings {
    my ( $self, $host ) = @_;
    my %options  = map { $_ => $self->{SSL_options}{$_} } grep /\ASSL_/ && $_ ne 'SSL_use_cert', keys %{ $self->{SSL_options} || {} };
    my $verifies = delete $options{SSL_verify_mode} // $self->{verify_SSL};
    my ( $scheme, $name, $certificate, $key, $password ) =
      delete @options{qw(SSL_verifycn_scheme SSL_verifycn_name SSL_cert_file SSL_key_file SSL_passwd_cb)};
    my $server = exists $options{SSL_hostname} ? delete $options{SSL_hostname} : $host =~ /\A[\d.]+\z|:/ ? undef : $host;
    my %settings = (
        verifies     => $verifies,
        serverName   => $server,
        expectedName => $verifies && ( $scheme // '' ) ne 'none' ? $name // $host : undef,
        authorities  => $verifies ? _authorities( \%options ) : "\n",
        ciphers      => delete $options{SSL_cipher_list},
        passphrase   => $password ? scalar $password->() : undef,
        $certificate ? ( certificate => _slurp( SSL_cert_file => $certificate ), key => _slurp( SSL_key_file => $key // $certificate ) ) : (),
        _versions( delete $options{SSL_version} ),
    );
    my ($unknown) = sort grep defined $options{$_} && !/\ASSL_ca_(?:file|path)\z/, keys %options;
    die "The option $unknown is not supported by pl2js's HTTP::Tiny\n" if $unknown;
    return \%settings;
}

sub start_ssl {
    my ( $self, $host ) = @_;
    die "SSL connection failed for $host: data came before the handshake\n" if length $self->{buffer};
    my ( $done, $reason ) = HTTP::Tiny::Transport::secure( @$self{qw(number timeout)}, $self->_tls_settings( _bare($host) ) );
    $done or die "SSL connection failed for $host: ", $reason || 'SSL connect attempt timed out', "\n";
}

sub write {
    my ( $self, $bytes ) = @_;
    utf8::downgrade( $bytes, 1 ) or die "Wide character in write()\n";
    local $SIG{PIPE} = 'IGNORE';
    for ( my $done = 0 ; $done < length $bytes ; $done += $PIECE ) {
        my ( $written, $reason ) = HTTP::Tiny::Transport::write( @$self{qw(number timeout)}, substr $bytes, $done, $PIECE );
        next if $written;
        die "Timed out while waiting for socket to become ready for writing\n" if !$reason;
        die $reason =~ /Broken pipe|reset/ ? "Socket closed by remote server: $reason\n" : "Could not write to socket: '$reason'\n";
    }
}

sub fields_in {
    my ( $values, $spelling ) = @_;
    return map {
        my $name = $SPELLING{ +lc } // $spelling->{$_} // lc =~ s/\b(\w)/\u$1/gr;
        map [ $name, $_ ], ref $values->{$_} eq 'ARRAY' ? @{ $values->{$_} } : $values->{$_} // ();
    } sort keys %$values;
}

sub _format_fields {
    return join '', map( {
            my ( $name, $value ) = ( $_->[0], $_->[1] // '' );
            $name =~ /\A$TOKEN\z/ or die 'Invalid HTTP header field name: ', _printable($name), "\n";
            die "Invalid HTTP header field value ($name): ", _printable($value), "\n" if $value =~ /[\0-\x08\x0a-\x1f\x7f]/;
            "$name: $value\r\n";
    } @_ ), "\r\n";
}

sub format_head {
    my ( $method, $target, $fields ) = @_;
    die 'Invalid characters in Request-URI ', _printable($target), "\n" if $target =~ /[\0- \x7f]/;
    die 'Invalid characters in Method ',      _printable($method), "\n" if $method !~ /\A$TOKEN\z/;
    return "$method $target HTTP/1.1\r\n" . _format_fields(@$fields);
}

# The body is a string, or a sub that gives it piece by piece. Without a length it goes in chunks.
sub write_request {
    my ( $self, $head, $body, $length, $trailer ) = @_;
    return $self->write($head) if !defined $body;
    my @whole = $body;
    my ( $next, $sent ) = ( ref $body ? $body : sub { shift @whole }, 0 );
    while ( length( my $piece = $next->() ) ) {
        $sent += length $piece;
        $self->write( $head . ( defined $length ? $piece : sprintf "%X\r\n%s\r\n", length $piece, $piece ) );
        $head = '';
    }
    die "Content-Length mismatch (got: $sent expected: $length)\n" if defined $length && $sent != $length;
    $self->write( defined $length ? $head : "${head}0\r\n" . _format_fields( $trailer ? fields_in( $trailer->() || {} ) : () ) );
}

# False at the end.
sub _fill {
    my ($self) = @_;
    my ( $bytes, $reason ) = HTTP::Tiny::Transport::read( @$self{qw(number timeout)} );
    die $reason ? "Could not read from socket: '$reason'\n" : "Timed out while waiting for socket to become ready for reading\n"
      if !defined $bytes;
    $self->{buffer} .= $bytes;
    return length $bytes;
}

sub _read_line {
    my ($self) = @_;
    my $end;
    while ( ( $end = index $self->{buffer}, "\n" ) < 0 ) {
        die "Line size exceeds the maximum allowed size of $LONGEST_LINE\n" if length $self->{buffer} >= $LONGEST_LINE;
        $self->_fill or die "Unexpected end of stream while looking for line\n";
    }
    return substr( $self->{buffer}, 0, $end + 1, '' ) =~ s/\r?\n\z//r;
}

# A field that comes again becomes an array.
sub _read_fields {
    my ( $self, $headers ) = @_;
    my ( $count, $last );
    while ( length( my $line = $self->_read_line ) ) {
        die "Header lines exceeds maximum number allowed of $MOST_LINES\n" if ++$count > $MOST_LINES;
        if ( my ( $name, $value ) = $line =~ /\A([^\0- \x7f:]+):[ \t]*(.*)/s ) {
            my $slot = \$headers->{ lc $name };
            $$slot = [$$slot] if defined $$slot && !ref $$slot;
            $last  = ref $$slot ? \$$slot->[@$$slot] : $slot;
            $$last = $value;
        }
        elsif ( $line =~ s/\A[ \t]+// ) {
            $last or die "Unexpected header continuation line\n";
            $$last = join ' ', grep length, $$last, $line;
        }
        else { die 'Malformed header line: ', _printable("$line\r\n"), "\n" }
    }
    return $headers;
}

sub read_response_head {
    my ($self) = @_;
    while (1) {
        my $line = $self->_read_line;
        my ( $protocol, $status, $reason ) = $line =~ m{\A(HTTP/\d+\.\d+)[ \t]+(\d{3})(?:[ \t]+(.*))?\z}s
          or die 'Malformed Status-Line: ', _printable("$line\r\n"), "\n";
        $protocol =~ m{/0*1\.0*[01]\z} or die "Unsupported HTTP protocol: $protocol\n";
        my $headers = $self->_read_fields( {} );
        return { status => $status, reason => $reason // '', headers => $headers, protocol => $protocol } if $status !~ /\A1/;
    }
}

sub _read_exactly {
    my ( $self, $size, $receive ) = @_;
    while ( $size > 0 ) {
        length $self->{buffer} or $self->_fill or die "Unexpected end of stream\n";
        my $piece = substr $self->{buffer}, 0, $size, '';
        $size -= length $piece;
        $receive->($piece);
    }
}

sub _read_chunks {
    my ( $self, $headers, $receive ) = @_;
    while (1) {
        my $line = $self->_read_line;
        my ($digits) = $line =~ /\A0*([[:xdigit:]]{1,8})\b/ or die 'Malformed chunk head: ', _printable("$line\r\n"), "\n";
        my $size = hex $digits or return $self->_read_fields($headers);
        $self->_read_exactly( $size, $receive );
        $self->_read_line eq '' or die "Malformed chunk: missing CRLF after chunk data\n";
    }
}

# False if it ends with the connection.
sub read_body {
    my ( $self, $headers, $receive ) = @_;
    my ( $coding, $length ) = map { ref $headers->{$_} ? $headers->{$_}[-1] : $headers->{$_} } qw(transfer-encoding content-length);
    return $self->_read_chunks( $headers, $receive ) if ( $coding // '' ) =~ /chunked/i;
    if ( defined $length ) {
        $length =~ /\A\d+\s*\z/ or die 'Malformed Content-Length: ', _printable($length), "\n";
        $self->_read_exactly( $length, $receive );
        return 1;
    }
    $self->_read_exactly( length $self->{buffer}, $receive ) while length $self->{buffer} or $self->_fill;
    return 0;
}

1;
