package Test::Builder;
use strict;
use warnings;
use Test::Builder::Assertions;

our $VERSION = '1.302190';
our @ISA     = 'Test::Builder::Assertions';
our $Level   = 1;
our $Test;

# This file keeps the plan and the results, and writes them as TAP. The comparisons are in the parent class.

sub new { $Test ||= shift->create }

sub create {
    my $self = bless {}, shift;
    $self->reset;
    return $self;
}

sub reset {
    my ($self) = @_;
    %$self = ( results => [], todos => [], passing => 1, use_numbers => 1, name => $0, indent => '', process => $$ );
    $Level = 1;
    $self->reset_outputs;
}

for my $setting (qw(use_numbers no_diag no_header no_ending exported_to name)) {
    no strict 'refs';
    *$setting = sub { my $self = shift; $self->{$setting} = shift if defined $_[0]; $self->{$setting} };
}

sub level  { $Level = $_[1] if defined $_[1]; $Level }
sub parent { $_[0]{parent} }

sub caller {
    my ( $self, $height ) = @_;
    my ( $level, @frame ) = $Level + ( $height // 0 ) + 1;
    @frame = CORE::caller( $level-- ) until @frame || $level < 0;
    return wantarray ? @frame : $frame[0];
}

sub _at_caller {
    my $self = shift;
    local $Level = $Level + 1;
    my ( undef, $file, $line ) = $self->caller;
    return join '', @_, " at $file line $line.\n";
}

sub carp  { my $self = shift; warn $self->_at_caller(@_) }
sub croak { my $self = shift; die $self->_at_caller(@_) }

# Output goes to copies of the standard handles, so that a test may redirect those.

my ( $standard_output, $standard_error );

sub _unbuffer { select( ( select( $_[0] ), $| = 1 )[0] ); $_[0] }

sub _copy_of {
    my ($handle) = @_;
    local $!;
    _unbuffer($handle);
    open my $copy, '>&', $handle or return $handle;
    return _unbuffer($copy);
}

sub reset_outputs {
    my ($self) = @_;
    $self->{output} = $self->{todo_output} = $standard_output ||= _copy_of( \*STDOUT );
    $self->{failure_output} = $standard_error ||= _copy_of( \*STDERR );
    return;
}

sub is_fh {
    my ( undef, $candidate ) = @_;
    return 0 if !defined $candidate;
    return ref $candidate eq 'GLOB' || ref \$candidate eq 'GLOB' || !!( ref $candidate && UNIVERSAL::isa( $candidate, 'IO::Handle' ) );
}

for my $stream (qw(output failure_output todo_output)) {
    no strict 'refs';
    *$stream = sub {
        my ( $self, $target ) = @_;
        return $self->{$stream} if !defined $target;
        return $self->{$stream} = $target if $self->is_fh($target);
        open my $handle, ref $target ? '>>' : '>', $target or $self->croak("Can't open test output log $target: $!");
        return $self->{$stream} = _unbuffer($handle);
    };
}

sub _write {
    my ( $self, $stream, $text ) = @_;
    return if $^C;
    local ( $\, $, );
    print { $self->{$stream} } $text =~ s/^/$self->{indent}/gmr;
}

sub _comment {
    my ( $self, $stream, @parts ) = @_;
    return 0 if $self->{no_diag} || !@parts;
    my $text = join '', map $_ // 'undef', @parts;
    chomp $text if $/ && $/ eq "\n";
    $self->_write( $stream, '# ' . $text =~ s/\n/\n# /gr . "\n" );
    return 0;
}

sub diag { my $self = shift; local $Level = $Level + 1; $self->_comment( $self->in_todo ? 'todo_output' : 'failure_output', @_ ) }
sub note { shift->_comment( output => @_ ) }

sub explain {
    my ( undef, @values ) = @_;
    local ( $@, $! );
    require Data::Dumper;
    return map ref() ? Data::Dumper->new( [$_] )->Indent(1)->Terse(1)->Sortkeys(1)->Dump : $_, @values;
}

sub plan {
    my ( $self, $command, $argument ) = @_;
    return if !$command;
    local $Level = $Level + 1;
    $self->croak('You tried to plan twice') if $self->{plan};
    if    ( $command eq 'no_plan' )  { $self->no_plan($argument) }
    elsif ( $command eq 'skip_all' ) { $self->skip_all($argument) }
    elsif ( $command ne 'tests' )    { $self->croak( "plan() doesn't understand " . join ' ', grep defined, $command, $argument ) }
    elsif ( !defined $argument )     { $self->croak('Got an undefined number of tests') }
    elsif ( !$argument )             { $self->croak('You said to run 0 tests') }
    else                             { $self->expected_tests($argument) }
    return 1;
}

sub expected_tests {
    my ( $self, @count ) = @_;
    if (@count) {
        $count[0] =~ /^\+?\d+\z/ or $self->croak("Number of tests must be a positive integer.  You gave it '$count[0]'");
        $self->{plan} = $count[0] + 0;
        $self->_write( output => "1..$self->{plan}\n" ) if !$self->{no_header};
    }
    return ( $self->{plan} // '' ) =~ /^\d/ ? $self->{plan} : 0;
}

sub no_plan {
    my ( $self, $argument ) = @_;
    $self->carp('no_plan takes no arguments') if $argument;
    $self->{plan} = 'no_plan';
    return 1;
}

sub has_plan { $_[0]{plan} }

sub skip_all {
    my ( $self, $reason ) = @_;
    $self->{skipped} = $reason // '';
    $self->_write( output => '1..0 # SKIP' . ( length $reason ? " $reason\n" : "\n" ) ) if !$self->{no_header};
    die bless {}, 'Test::Builder::Exception' if $self->{parent};
    exit 0;
}

sub done_testing {
    my ( $self, $count ) = @_;
    local $Level = $Level + 1;
    if ( my $first = $self->{done} ) {
        return $self->ok( 0, "done_testing() was already called at $first->[1] line $first->[2]" );
    }
    $self->{done} = [ $self->caller(-1) ];
    my ( $planned, $run ) = ( $self->expected_tests, $self->current_test );
    $count //= $run;
    if    ( !$planned )          { $self->expected_tests($count) }
    elsif ( $planned != $count ) { $self->ok( 0, "planned to run $planned but done_testing() expects $count" ) }
    $self->{passing} = 0 if $count != $run || !$run;
    return 1;
}

sub BAIL_OUT {
    my ( $self, $reason ) = @_;
    @$self{qw(bailed_out indent)} = ( 1, '' );
    $self->_write( output => 'Bail out!' . ( length $reason ? "  $reason\n" : "\n" ) );
    exit 255;
}
sub BAILOUT { goto &BAIL_OUT }

sub _record {
    my ( $self, $verdict, $description, %result ) = @_;
    my $number = push @{ $self->{results} }, \%result;
    $self->{passing} = 0 if !$result{ok} || $self->expected_tests && $number > $self->expected_tests;
    $self->_write( output => $verdict . ( $self->{use_numbers} ? " $number" : '' ) . $description =~ s/\n/\n# /gr . "\n" );
}

sub ok {
    my ( $self, $test, $name ) = @_;
    local $Level = $Level + 1;
    my $passed = $test ? 1 : 0;
    $name = "$name" if defined $name;
    $self->diag("    You named your test '$name'.  You shouldn't use numbers for your test names.\n    Very confusing.\n")
      if defined $name && $name =~ /^[\d\s]+\z/;
    my $todo = $self->in_todo ? $self->todo // '' : undef;
    $self->_record(
        $passed ? 'ok' : 'not ok',
        ( defined $name ? ' - ' . $name =~ s/#/\\#/gr : '' ) . ( defined $todo ? ' # TODO' . ( length $todo ? " $todo" : '' ) : '' ),
        ok => defined $todo ? 1 : $passed, actual_ok => $passed, name => $name // '',
        type => defined $todo ? 'todo' : '', reason => $todo // '',
    );
    return 1 if $passed;
    my ( undef, $file, $line ) = $self->caller(-1);
    my $failed = defined $todo ? '  Failed (TODO) test' : '  Failed test';
    $self->_write( failure_output => "\n" ) if $ENV{HARNESS_ACTIVE} && !defined $todo;
    $self->diag( defined $name ? "$failed '$name'\n  at $file line $line.\n" : "$failed at $file line $line.\n" );
    return 0;
}

sub skip {
    my ( $self, $reason ) = @_;
    $reason //= '';
    my $note = length $reason ? " $reason" : '';
    $self->_record( 'ok', " # skip$note", ok => 1, actual_ok => 1, name => '', type => 'skip', reason => $reason );
    return 1;
}

sub todo_skip {
    my ( $self, $reason ) = @_;
    $reason //= '';
    $self->_record( 'not ok', " # TODO & SKIP $reason", ok => 1, actual_ok => 0, name => '', type => 'todo_skip', reason => $reason );
    return 1;
}

sub current_test {
    my ( $self, $number ) = @_;
    my $results = $self->{results};
    if ( defined $number ) {
        splice @$results, $number if $number < @$results;
        push @$results, { ok => 1, actual_ok => undef, name => undef, type => 'unknown', reason => 'incrementing test number' }
          while @$results < $number;
    }
    return scalar @$results;
}

sub is_passing { my $self = shift; $self->{passing} = shift if @_; $self->{passing} }
sub details    { @{ $_[0]{results} } }
sub summary    { map $_->{ok}, @{ $_[0]{results} } }

sub find_TODO {
    my ( $self, $package, $set, $value ) = @_;
    $package ||= $self->caller(1) || $self->exported_to or return;
    no strict 'refs';
    my $old = ${"${package}::TODO"};
    ${"${package}::TODO"} = $value if $set;
    return $old;
}

sub todo {
    my ( $self, $package ) = @_;
    return $self->{todos}[-1] if @{ $self->{todos} };
    my @packages = $package // ( scalar $self->caller, $self->exported_to // () );
    return ( grep( $_, map $self->find_TODO($_), @packages ), undef )[0];
}

sub in_todo    { my ($self) = @_; local $Level = $Level + 1; @{ $self->{todos} } || $self->todo ? 1 : 0 }
sub todo_start { push @{ $_[0]{todos} }, $_[1] // ''; return }
sub todo_end   { pop @{ $_[0]{todos} } // $_[0]->croak('todo_end() called without todo_start()'); return }

# The builder is a singleton, so for the length of a subtest it takes on the state of a new one.
sub subtest {
    my ( $self, $name, $code, @arguments ) = @_;
    ref $code eq 'CODE' or $self->croak("subtest()'s second argument must be a code ref");
    $self->note( 'Subtest: ' . ( $name //= "Child of $self->{name}" ) );
    my $parent = bless {%$self}, ref $self;
    my $todo   = do { local $Level = $Level + 1; $self->in_todo };
    delete @$self{qw(plan done skipped)};
    @$self{qw(parent name indent results todos passing)} = ( $parent, $name, "$parent->{indent}    ", [], [], 1 );
    $self->{failure_output} = $self->{todo_output} if $todo;
    my ( $finished, $error );
    {
        local ( $@, $?, $Level );
        $Level = 1;
        no strict 'refs';
        local ${ ( $self->exported_to // 'main' ) . '::TODO' };
        $finished = eval { $code->(@arguments); 1 };
        $error    = $@;
        $self->done_testing if $finished && !$self->expected_tests && !$self->{done};
    }
    my ( $skipped, $run ) = ( $self->{skipped}, $self->current_test );
    my $passed = $finished && !$self->_verdict && $self->{passing};
    %$self = %$parent;
    return $self->skip($skipped) if defined $skipped;
    die $error if !$finished;
    local $Level = $Level + 1;
    return $self->ok( $passed, $run ? $name : qq(No tests run for subtest "$name") );
}

sub _tests { $_[0] == 1 ? '1 test' : "$_[0] tests" }

# Says what went wrong, if anything did, and gives the exit status.
sub _verdict {
    my ($self) = @_;
    my ( $planned, $run ) = ( $self->expected_tests, $self->current_test );
    my $failed = grep !$_, $self->summary;
    return $self->diag('No tests run!') || 255 if !$run;
    $self->diag( 'Looks like you planned ' . _tests($planned) . " but ran $run." ) if $planned != $run;
    $self->diag( 'Looks like you failed ' . _tests($failed) . " of $run" . ( $planned == $run ? '.' : ' run.' ) ) if $failed;
    $self->{passing} = 0 if $planned != $run;
    return $failed > 254 ? 254 : $failed || ( $planned == $run ? 0 : 255 );
}

sub _ending {
    my ( $self, $status ) = @_;
    my $run = $self->current_test;
    return $status if $self->{no_ending} || $self->{process} != $$ || $self->{bailed_out} || defined $self->{skipped};
    return $status if !$run && !$self->{plan} && !$self->{done};
    if ( !defined $self->{plan} ) {
        $self->diag('Tests were run but no plan was declared and done_testing() was not seen.');
        $self->diag("Looks like your test exited with $status just after $run.") if $status;
        return $status || grep( !$_, $self->summary ) || 254;
    }
    $self->expected_tests($run) if $self->{plan} eq 'no_plan';
    return $status || 255 if $self->{plan} eq '0' && !$run;
    return $self->_verdict if !$status;
    $self->diag( "Looks like your test exited with $status " . ( $run ? "just after $run." : 'before it could output anything.' ) );
    return $status;
}

our $Replaced;
__PACKAGE__->new;
END { $? = $Test->_ending($?) if !$Replaced }

1;
