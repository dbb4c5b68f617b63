package IO::Pipe;

# pl2js: always ours

use strict;
use IO::Handle ();

our $VERSION = '1.49';

sub new {
    @_ == 1 || @_ == 3 or IO::Handle::_usage("$_[0]->new([READFH, WRITEFH])");
    my ($class, @ends) = @_;
    @ends = (IO::Pipe::End->new, IO::Pipe::End->new) if !@ends;
    pipe $ends[0], $ends[1] or return undef;
    my $self = bless Symbol::gensym(), ref $class || $class;
    @{*$self} = @ends;
    return $self;
}

sub handles { (IO::Pipe::End->new, IO::Pipe::End->new) }

# Turns the pipe into one of its ends. A command takes the other.
sub _become {
    my ($self, $writes, @command) = @_;
    $self = $self->new or return undef if !ref $self;
    my @ends = splice @{*$self};
    if (@command) {
        ${*$self}{io_pipe_pid} = open $self, $writes ? '|-' : '-|', @command
            or Carp::croak("IO::Pipe: Cannot exec: $!");
    }
    else { IO::Handle::fdopen($self, $ends[$writes], $writes ? 'w' : 'r') }
    close $_ for @ends;
    return bless $self, ref $ends[$writes];
}

sub reader { _become(shift, 0, @_) }
sub writer { _become(shift, 1, @_) }

package IO::Pipe::End;

our @ISA = ('IO::Handle');

# The command's failure shows in $? alone.
sub close { CORE::close($_[0]) || ${ *{ $_[0] } }{io_pipe_pid} && !$! }

1;
