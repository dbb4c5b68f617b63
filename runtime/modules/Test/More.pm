package Test::More;
use strict;
use warnings;
use parent 'Test::Builder::Module';
use Scalar::Util ();
use Test::More::Deep;
use Test::More::Import;

our $VERSION = '1.302190';
our $TODO;
our @EXPORT = qw(ok use_ok require_ok is isnt like unlike is_deeply cmp_ok skip todo todo_skip pass fail
  eq_array eq_hash eq_set $TODO plan done_testing can_ok isa_ok new_ok diag note explain subtest BAIL_OUT);

sub import_extra {
    my ( $class, $list ) = @_;
    my @kept = grep { ( $_ // '' ) ne 'no_diag' } @$list;
    $class->builder->no_diag(1) if @kept < @$list;
    @$list = @kept;
}

sub _builder { __PACKAGE__->builder }

sub plan          { _builder->plan(@_) }
sub done_testing  { _builder->done_testing(@_) }
sub ok ($;$)      { _builder->ok( $_[0], $_[1] ) }
sub is ($$;$)     { _builder->is_eq(@_) }
# `isn't` is a name in the package `isn`.
*isn::t = \&isnt;

sub isnt ($$;$)   { _builder->isnt_eq(@_) }
sub like ($$;$)   { _builder->like(@_) }
sub unlike ($$;$) { _builder->unlike(@_) }
sub cmp_ok ($$$;$) { _builder->cmp_ok(@_) }
sub pass (;$)     { _builder->ok( 1, @_ ) }
sub fail (;$)     { _builder->ok( 0, @_ ) }
sub subtest       { _builder->subtest(@_) }
sub diag          { _builder->diag(@_) }
sub note          { _builder->note(@_) }
sub explain       { _builder->explain(@_) }
sub BAIL_OUT      { _builder->BAIL_OUT(@_) }

sub _warn {
    my ( undef, $file, $line ) = caller 1;
    warn @_, " at $file line $line\n";
}

# Gives the result and the error, and leaves no trace.
sub _try {
    my ($code) = @_;
    local ( $@, $!, $SIG{__DIE__} );
    my $result = eval { $code->() };
    return ( $result, $@ );
}

sub can_ok ($@) {
    my ( $subject, @methods ) = @_;
    my $class = ref $subject || $subject;
    return _builder->ok( 0, '->can(...)' ) || _builder->diag('    can_ok() called with empty class or reference') if !$class;
    return _builder->ok( 0, "$class->can(...)" ) || _builder->diag('    can_ok() called with no methods') if !@methods;
    my @missing = grep { my $method = $_; !( _try sub { $subject->can($method) } )[0] } @methods;
    return _builder->ok( !@missing, @methods == 1 ? "$class->can('$methods[0]')" : "$class->can(...)" )
      || _builder->diag( map "    $class->can('$_') failed\n", @missing );
}

sub isa_ok ($$;$) {
    my ( $subject, $class, $name ) = @_;
    my $is_plain = ref $subject && !Scalar::Util::blessed($subject);
    my $holds = defined $subject && ( $is_plain ? UNIVERSAL::isa( $subject, $class ) : ( _try sub { $subject->isa($class) } )[0] );
    my $type = ref $subject;
    my $what =
        defined $name     ? "'$name'"
      : !defined $subject ? 'undef'
      : $is_plain         ? "A reference of type '$type'"
      : $type             ? "An object of class '$type'"
      :                     "The class (or class-like) '$subject'";
    my $complaint = defined $subject ? $what =~ s/^An? /The /r . " isn't a '$class'" : "$what isn't defined";
    return _builder->ok( $holds, "$what isa '$class'" ) || _builder->diag("    $complaint\n");
}

sub new_ok {
    my ( $class, $arguments, $name ) = @_;
    _builder->croak('new_ok() must be given at least a class') if !@_;
    my $object;
    my ( $made, $error ) = _try sub { $object = $class->new( @{ $arguments || [] } ); 1 };
    if ($made) {
        local $Test::Builder::Level = $Test::Builder::Level + 1;
        isa_ok $object, $class, $name;
    }
    else {
        _builder->ok( 0, ( $class // 'undef' ) . '->new() died' );
        _builder->diag("    Error was:  $error");
    }
    return $object;
}

sub _file_of { $_[0] =~ /^[A-Za-z]\w*(?:::\w+)*\z/ ? $_[0] =~ s{::}{/}gr . '.pm' : $_[0] }

sub require_ok ($) {
    my ($module) = @_;
    my $file = _file_of($module);
    $module = "'$module'" if $file eq $module;
    my ( $loaded, $error ) = _try sub { Test::More::Import::load($file); 1 };
    return _builder->ok( $loaded, "require $module;" )
      || _builder->diag("    Tried to require '$module'.\n    Error:  $error\n");
}

sub use_ok ($;@) {
    my ( $module, @list ) = @_;
    my @caller = caller;
    my ( $loaded, $error ) = _try sub {
        Test::More::Import::load( $module =~ s{::|'}{/}gr . '.pm' );
        $module->VERSION( shift @list ) if @list == 1 && $list[0] =~ /^v?\d+(?:\.\d+)*\z/;
        Test::More::Import::import_at( @caller, $module, @list );
        1;
    };
    chomp $error;
    return _builder->ok( $loaded, "use $module;" ) || _builder->diag("    Tried to use '$module'.\n    Error:  $error\n");
}

sub is_deeply {
    if ( @_ != 2 && @_ != 3 ) {
        _warn sprintf "is_deeply() takes two or three args, you gave %d.\n"
          . "This usually means you passed an array or hash instead \nof a reference to it", scalar @_;
        return _builder->ok(0);
    }
    my ( $got, $expected, $name ) = ( map( Test::More::Deep::plain($_), @_[ 0, 1 ] ), $_[2] );
    return _builder->is_eq( $got, $expected, $name ) if !ref $got && !ref $expected;
    my ($difference) = Test::More::Deep::difference( $got, $expected, [], {} );
    return _builder->ok( !$difference, $name ) || _builder->diag( Test::More::Deep::report($difference) );
}

sub eq_array { Test::More::Deep::same(@_) ? 1 : 0 }
sub eq_hash  { Test::More::Deep::same(@_) ? 1 : 0 }

# References keep their order, and come first.
sub eq_set {
    no warnings 'uninitialized';
    return eq_array( map [ grep( ref, @$_ ), sort grep !ref, @$_ ], @_[ 0, 1 ] );
}

sub skip {
    my ( $reason, $count ) = @_;
    _warn 'skip() needs to know $how_many tests are in the block' if !defined $count && _builder->expected_tests;
    if ( defined $count && $count =~ /\D/ ) {
        _warn 'skip() was passed a non-numeric number of tests.  Did you get the arguments backwards?';
        $count = 1;
    }
    _builder->skip($reason) for 1 .. $count // 1;
    no warnings 'exiting';
    last SKIP;
}

sub todo_skip {
    my ( $reason, $count ) = @_;
    _warn 'todo_skip() needs to know $how_many tests are in the block' if !defined $count && ( _builder->has_plan // '' ) ne 'no_plan';
    _builder->todo_skip($reason) for 1 .. $count // 1;
    no warnings 'exiting';
    last TODO;
}

1;
