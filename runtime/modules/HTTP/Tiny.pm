package HTTP::Tiny;

# HTTP::Tiny::Handle has the connection and the wire format. Unlike perl 5.36's, this verifies servers by default.

use strict;
use warnings;
use HTTP::Tiny::Handle ();

our $VERSION = '0.080';

my @ATTRIBUTES = qw(allow_credentialed_redirects allow_downgrade cookie_jar default_headers http_proxy https_proxy keep_alive
  local_address max_redirect max_size no_proxy proxy SSL_options timeout verify_SSL);
my %DEFAULT_PORT = ( http => 80, https => 443 );
my %IS_IDEMPOTENT = map { $_ => 1 } qw(GET HEAD PUT DELETE OPTIONS TRACE);
my @DAYS   = qw(Sun Mon Tue Wed Thu Fri Sat);
my @MONTHS = qw(Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec);

sub _croak { require Carp; Carp::croak(@_) }

for my $name (@ATTRIBUTES) {
    no strict 'refs';
    *$name = sub {
        my $self = shift;
        return $self->{$name} if !@_;
        delete $self->{handle} if $name ne 'timeout' && ( $self->{$name} // '' ) ne ( $_[0] // '' );
        return $self->{$name} = $_[0];
    };
}

for my $name (qw(get head put post patch delete)) {
    no strict 'refs';
    *$name = sub {
        my ( $self, $url, $options ) = @_;
        @_ == 2 || @_ == 3 && ref $options eq 'HASH' or _croak("Usage: \$http->$name(URL, [HASHREF])\n");
        return $self->request( uc $name, $url, $options || {} );
    };
}

sub new {
    my ( $class, %given ) = @_;
    my $self = bless { max_redirect => 5, timeout => 60, keep_alive => 1, no_proxy => $ENV{no_proxy} }, $class;
    $given{verify_SSL} = $given{verify_SSL} || $given{verify_ssl} if exists $given{verify_ssl};
    $given{verify_SSL} //= $ENV{PERL_HTTP_TINY_SSL_INSECURE_BY_DEFAULT} ? 0 : 1;
    delete $given{timeout} if !defined $given{timeout};
    exists $given{$_} and $self->{$_} = $given{$_} for @ATTRIBUTES;
    for my $method ( $given{cookie_jar} ? qw(add cookie_header) : () ) {
        local $@;
        eval { $given{cookie_jar}->can($method) } or _croak("Cookie jar must provide the '$method' method\n");
    }
    $self->agent( exists $given{agent} ? $given{agent} : $class->_agent );
    $self->_set_proxies;
    return $self;
}

sub _agent {
    my $class = ref $_[0] || $_[0];
    return join '/', $class =~ s/::/-/gr, $class->VERSION // ();
}

sub agent {
    my ( $self, @new ) = @_;
    $self->{agent} = ( $new[0] // '' ) =~ / \z/ ? $new[0] . $self->_agent : $new[0] if @new;
    return $self->{agent};
}

# Under CGI, HTTP_PROXY is a header that the client has sent.
sub _set_proxies {
    my ($self) = @_;
    $self->{proxy} = $ENV{all_proxy} || $ENV{ALL_PROXY} if !exists $self->{proxy};
    my %from_environment = (
        http_proxy  => $ENV{http_proxy}  || $ENV{ $ENV{REQUEST_METHOD} ? 'CGI_HTTP_PROXY' : 'HTTP_PROXY' },
        https_proxy => $ENV{https_proxy} || $ENV{HTTPS_PROXY},
    );
    exists $self->{$_} or $self->{$_} = $from_environment{$_} || $self->{proxy} for keys %from_environment;
    for my $name (qw(proxy http_proxy https_proxy)) {
        if ( defined $self->{$name} ) { $self->_split_proxy( $name eq 'proxy' ? 'generic proxy' : $name, $self->{$name} ) }
        else                          { delete $self->{$name} }
    }
    $self->{no_proxy} = [ split /\s*,\s*/, $self->{no_proxy} // '' ] if ref $self->{no_proxy} ne 'ARRAY';
}

sub _split_proxy {
    my ( $self, $name, $url ) = @_;
    local $@;
    my ( $scheme, $host, $port, $path, $credentials ) = eval { $self->_split_url($url) };
    $DEFAULT_PORT{ $scheme // '' } && length $host && $path eq '/'
      or _croak("$name URL must be in format http[s]://[auth@]<host>:<port>/\n");
    return { scheme => $scheme, host => $host, port => $port, credentials => $credentials };
}

# The scheme, the host, the port, the path with the query, and the credentials.
sub _split_url {
    my $url = pop;
    my ( $scheme, $authority, $path ) = $url =~ m{\A([^:/?#]+)://([^/?#]*)([^#]*)} or die "Cannot parse URL: '$url'\n";
    my $credentials = $authority =~ s/\A(.*)@//s ? $1 : '';
    $credentials =~ s/%([[:xdigit:]]{2})/chr hex $1/ge;
    my $port = $authority =~ s/:(\d*)\z// && length $1 ? $1 : $DEFAULT_PORT{ lc $scheme };
    return ( lc $scheme, length $authority ? lc $authority : 'localhost', $port, $path =~ s{\A(?!/)}{/}r, $credentials );
}

sub can_ssl {
    my $can = HTTP::Tiny::Transport::is_available();
    return wantarray ? ( $can ? 1 : 0, $can ? '' : "A browser has no sockets\n" ) : $can ? 1 : 0;
}

sub connected {
    my $handle = $_[0]{handle};
    return if !$handle || !$handle->is_idle;
    my @peer = $handle->peer;
    return wantarray ? @peer : join ':', @peer;
}

sub www_form_urlencode {
    my ( $self, $data ) = @_;
    @_ == 2 && ref $data or _croak("Usage: \$http->www_form_urlencode(DATAREF)\n");
    ref $data eq 'HASH' || ref $data eq 'ARRAY' or _croak("form data must be a hash or array reference\n");
    my @items = ref $data eq 'HASH' ? %$data : @$data;
    _croak("form data reference must have an even number of terms\n") if @items % 2;
    my @terms;
    while ( my ( $key, $value ) = splice @items, 0, 2 ) {
        defined $key or _croak("form data keys must not be undef\n");
        push @terms, map { $self->_uri_escape($key) . '=' . $self->_uri_escape($_) } ref $value eq 'ARRAY' ? @$value : $value;
    }
    return join '&', ref $data eq 'HASH' ? sort @terms : @terms;
}

sub _uri_escape {
    utf8::encode( my $text = $_[1] // '' );
    return $text =~ s/([^A-Za-z0-9._~ -])/sprintf '%%%02X', ord $1/ger =~ tr/ /+/r;
}

sub _lower_keys { my ($headers) = @_; map { lc, $headers->{$_} } keys %{ $headers || {} } }

sub post_form {
    my ( $self, $url, $data, $options ) = @_;
    @_ == 3 || @_ == 4 && ref $options eq 'HASH' or _croak("Usage: \$http->post_form(URL, DATAREF, [HASHREF])\n");
    my %headers = ( _lower_keys( $options->{headers} ), 'content-type' => 'application/x-www-form-urlencoded' );
    return $self->request( POST => $url, { %$options, headers => \%headers, content => $self->www_form_urlencode($data) } );
}

sub _http_date {
    my ( $second, $minute, $hour, $day, $month, $year, $weekday ) = gmtime $_[1];
    return sprintf '%s, %02d %s %04d %02d:%02d:%02d GMT', $DAYS[$weekday], $day, $MONTHS[$month], $year + 1900, $hour, $minute, $second;
}

# Any of the three forms of RFC 7231.
sub _parse_http_date {
    my ( undef, $text ) = @_;
    my ( $day, $name, $year, $time ) = $text =~ /\A\w+, +(\d\d?)[ -](\w{3})[ -](\d{4}|\d\d) +(\d\d:\d\d:\d\d) +GMT\z/;
    ( $name, $day, $time, $year ) = $text =~ /\A\w+ +(\w{3}) +(\d\d?) +(\d\d:\d\d:\d\d) +(\d{4})\z/ if !$time;
    my ($month) = grep { $MONTHS[$_] eq ( $name // '' ) } 0 .. 11 or return undef;
    $year += $year < 70 ? 2000 : 1900 if $year < 100;
    # A year that starts in March has its leap day last.
    $year-- if $month < 2;
    my $days = 365 * $year + int( $year / 4 ) - int( $year / 100 ) + int( $year / 400 );
    $days += int( ( 153 * ( ( $month + 10 ) % 12 ) + 2 ) / 5 ) + $day - 719_469;
    my ( $hour, $minute, $second ) = split /:/, $time;
    return $days < 0 ? undef : ( ( $days * 24 + $hour ) * 60 + $minute ) * 60 + $second;
}

sub mirror {
    my ( $self, $url, $file, $options ) = @_;
    @_ == 3 || @_ == 4 && ref $options eq 'HASH' or _croak("Usage: \$http->mirror(URL, FILE, [HASHREF])\n");
    my %headers = _lower_keys( $options->{headers} );
    $headers{'if-modified-since'} ||= $self->_http_date( ( stat _ )[9] ) if -e $file;
    require Fcntl;
    my $draft = $file . int rand 2**31;
    sysopen my $out, $draft, Fcntl::O_CREAT() | Fcntl::O_EXCL() | Fcntl::O_WRONLY()
      or _croak("Error: Could not create temporary file $draft for downloading: $!\n");
    binmode $out;
    local ( $,, $\ );
    my $response = $self->request( GET => $url, { %$options, headers => \%headers, data_callback => sub { print {$out} $_[0] } } );
    close $out or _croak("Error: Caught error closing temporary file $draft: $!\n");
    if ( $response->{success} ) {
        rename $draft, $file or _croak("Error replacing $file with $draft: $!\n");
        my $time = $self->_parse_http_date( $response->{headers}{'last-modified'} // '' );
        utime $time, $time, $file if $time;
    }
    else { unlink $draft }
    $response->{success} ||= $response->{status} == 304;
    return $response;
}

sub request {
    my ( $self, $method, $url, $options ) = @_;
    @_ == 3 || @_ == 4 && ref $options eq 'HASH' or _croak("Usage: \$http->request(METHOD, URL, [HASHREF])\n");
    local ( $@, $SIG{__DIE__} );
    my $response;
    # A server may close a connection that is kept alive just as it is used again.
    for my $is_retry ( 0, 1 ) {
        $response = eval { $self->_request( $method, $url, $options || {} ) } and return $response;
        last if !$IS_IDEMPOTENT{$method} || $@ !~ /\A(?:Socket closed|Unexpected end|Could not read from socket: 'Connection reset)/;
    }
    return $@ if ref $@ eq 'HASH' && exists $@->{status};
    my $headers = { 'content-type' => 'text/plain', 'content-length' => length "$@" };
    return { url => $url, success => '', status => 599, reason => 'Internal Exception', content => "$@", headers => $headers };
}

sub _request {
    my ( $self, $method, $url, $options ) = @_;
    my ( @redirects, $response, $first_origin, $has_strayed );
    my %options = %$options;
    while (1) {
        my %request = ( method => $method, url => $url );
        @request{qw(scheme host port path credentials)} = $self->_split_url($url);
        $DEFAULT_PORT{ $request{scheme} } or die "Unsupported URL scheme '$request{scheme}'\n";
        $request{authority} = join ':', $request{host}, $request{port} == $DEFAULT_PORT{ $request{scheme} } ? () : $request{port};
        $request{may_redirect} = @redirects < $self->{max_redirect};
        my $origin = "$request{scheme}://$request{authority}";
        $has_strayed ||= $origin ne ( $first_origin //= $origin );
        $request{withholds_credentials} = $has_strayed && !$self->{allow_credentialed_redirects};
        $response = $self->_exchange( \%request, \%options );
        my $location = $request{location} // last;
        push @redirects, $response;
        ( $method, $url ) = ( $response->{status} == 303 ? 'GET' : $method, $location );
        delete $options{content} if $response->{status} == 303;
    }
    $response->{redirects} = \@redirects if @redirects;
    return $response;
}

sub _redirection {
    my ( $self, $request, $response ) = @_;
    my ( $status, $location ) = ( $response->{status}, $response->{headers}{location} );
    return if !$request->{may_redirect} || !length $location;
    return if $status != 303 && !( $status =~ /\A30[1278]\z/ && $request->{method} =~ /\A(?:GET|HEAD)\z/ );
    return if $request->{scheme} eq 'https' && $location =~ /\Ahttp:/i && !$self->{allow_downgrade};
    return $location if $location =~ m{\A[a-z][a-z\d+.-]*:}i;
    return "$request->{scheme}:$location" if $location =~ m{\A//};
    my $folder = $location =~ m{\A/} ? '' : $request->{path} =~ s/\?.*//sr;
    $folder =~ s{[^/]*\z}{} if $location !~ /\A\?/;
    return "$request->{scheme}://$request->{authority}$folder$location";
}

# One request and its response. It leaves in the request where that redirects to.
sub _exchange {
    my ( $self, $request, $options ) = @_;
    my $fields = $self->_fields_for( $request, $options );
    my $proxy  = $self->_proxy_for($request);
    my $is_proxied = $proxy && $request->{scheme} eq 'http';
    push @$fields, _proxy_authorization($proxy) if $is_proxied;
    my $target = $is_proxied ? "http://$request->{authority}$request->{path}" : $request->{path};
    my $head   = HTTP::Tiny::Handle::format_head( $request->{method}, $target, $fields );
    my $handle = $self->_handle_for( $request, $proxy, $options->{peer} );
    $handle->write_request( $head, @$request{qw(body length)}, $options->{trailer_callback} );

    my $response = $handle->read_response_head;
    my ( $status, $headers ) = @$response{qw(status headers)};
    $self->{cookie_jar}->add( $request->{url}, $_ ) for $self->{cookie_jar} ? _values( $headers->{'set-cookie'} ) : ();
    $request->{location} = $self->_redirection( $request, $response );
    $response->{success} = $status =~ /\A2/ ? 1 : '';
    $response->{url}     = $request->{url};
    my $has_body = $request->{method} ne 'HEAD' && $status != 204 && $status != 304 && $status != 101;
    my $is_delimited = !$has_body || $handle->read_body( $headers, $self->_receiver( $response, $options ) );
    my $closes = grep /\bclose\b/i, _values( $headers->{connection} );
    $self->{handle} = $handle if $self->{keep_alive} && $is_delimited && $response->{protocol} eq 'HTTP/1.1' && !$closes;
    return $response;
}

sub _values { ref $_[0] eq 'ARRAY' ? @{ $_[0] } : $_[0] // () }

sub _receiver {
    my ( $self, $response, $options ) = @_;
    my ( $callback, $most ) = ( $options->{data_callback}, $self->{max_size} );
    $response->{content} = '';
    return sub { $callback->( $_[0], $response ) } if $callback && $response->{success};
    return sub {
        $response->{content} .= $_[0];
        die "Size of response body exceeds the maximum allowed of $most\n" if defined $most && length $response->{content} > $most;
    };
}

sub _basic {
    my ($credentials) = @_;
    require MIME::Base64;
    return 'Basic ' . MIME::Base64::encode_base64( $credentials, '' );
}

sub _proxy_authorization { length $_[0]{credentials} ? [ 'Proxy-Authorization', _basic( $_[0]{credentials} ) ] : () }

# Pairs of a name and a value. It leaves in the request its body, and the length of that unless it goes in chunks.
sub _fields_for {
    my ( $self, $request, $options ) = @_;
    my ( %values, %spelling );
    for my $headers ( $self->{default_headers}, $options->{headers} ) {
        ( $values{ +lc }, $spelling{ +lc } ) = ( $headers->{$_}, $_ ) for sort keys %{ $headers || {} };
    }
    die "The 'Host' header must not be provided as header option\n" if exists $values{host};
    delete @values{qw(authorization cookie proxy-authorization)} if $request->{withholds_credentials};
    $values{'user-agent'} ||= $self->{agent};
    $values{connection} = 'close' if !$self->{keep_alive};
    $values{authorization} //= _basic( $request->{credentials} ) if length $request->{credentials};
    my $cookies = $self->{cookie_jar} && $self->{cookie_jar}->cookie_header( $request->{url} );
    $values{cookie} = $cookies if $cookies;

    my $body = $options->{content};
    if ( ref $body ne 'CODE' && length $body ) {
        utf8::downgrade( $body = "$body", 1 ) or die "Wide character in request message body\n";
        $values{'content-length'} ||= length $body if !$values{'transfer-encoding'};
    }
    if ( length $body ) {
        $values{'content-type'} ||= 'application/octet-stream';
        $values{'transfer-encoding'} ||= 'chunked' if !defined $values{'content-length'};
        @$request{qw(body length)} = ( $body, $values{'content-length'} );
    }
    elsif ( $request->{method} =~ /\A(?:POST|PUT)\z/ ) { $values{'content-length'} //= 0 }
    return [ [ Host => $request->{authority} ], HTTP::Tiny::Handle::fields_in( \%values, \%spelling ) ];
}

sub _proxy_for {
    my ( $self, $request ) = @_;
    my $name = "$request->{scheme}_proxy";
    return undef if !$self->{$name} || grep { $request->{host} =~ /\Q$_\E\z/ } _values( $self->{no_proxy} );
    return $self->_split_proxy( $name, $self->{$name} );
}

sub _handle_for {
    my ( $self, $request, $proxy, $peer ) = @_;
    my ( $scheme, $host, $port ) = @$request{qw(scheme host port)};
    $peer = ref $peer eq 'CODE' ? $peer->($host) : $peer || $host;
    my $route  = "$scheme $host $port $peer";
    my $handle = delete $self->{handle};
    if ( $handle && $handle->{route} eq $route && $handle->is_idle ) {
        $handle->{timeout} = $self->{timeout};
        return $handle;
    }
    undef $handle;
    die "Can't proxy https over https: $request->{path} via $self->{https_proxy}\n"
      if $proxy && $proxy->{scheme} eq 'https' && $scheme eq 'https';
    $handle = HTTP::Tiny::Handle->new( route => $route, map { $_ => $self->{$_} } qw(timeout local_address verify_SSL SSL_options) );
    $handle->connect( $proxy ? @$proxy{qw(host port)} : ( $peer, $port ) );
    $handle->start_ssl( $proxy->{host} ) if $proxy && $proxy->{scheme} eq 'https';
    return $handle if $scheme eq 'http';
    $self->_tunnel( $handle, $request, $proxy ) if $proxy;
    $handle->start_ssl($host);
    return $handle;
}

# A proxy's refusal is thrown, and becomes the response.
sub _tunnel {
    my ( $self, $handle, $request, $proxy ) = @_;
    my $target = "$request->{host}:$request->{port}";
    my @fields = ( [ Host => $target ], map( [ 'User-Agent', $_ ], $self->{agent} // () ), _proxy_authorization($proxy) );
    $handle->write_request( HTTP::Tiny::Handle::format_head( CONNECT => $target, \@fields ) );
    my $response = $handle->read_response_head;
    die $response if $response->{status} !~ /\A2/;
}

1;
