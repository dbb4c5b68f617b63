package IO::Handle;

# pl2js: always ours

# The built-in functions on handles, as methods. IO.ts has those that no built-in provides.

use strict;
use Carp ();
use Exporter ();
use IO ();
use SelectSaver ();
use Symbol ();

our $VERSION = '1.48';
our @ISA     = ('Exporter');
our @EXPORT_OK = qw(
    autoflush flush getline getlines print printf printflush say
    input_line_number input_record_separator output_field_separator output_record_separator
    format_formfeed format_line_break_characters format_lines_left format_lines_per_page
    format_name format_page_number format_top_name format_write
    SEEK_SET SEEK_CUR SEEK_END _IOFBF _IOLBF _IONBF
);

# Perl gives every handle this class, whether or not IO::File is loaded.
@IO::File::ISA = qw(IO::Handle IO::Seekable Exporter) if !@IO::File::ISA;

sub _usage { Carp::croak("usage: $_[0]") }

sub new {
    my $class = ref $_[0] || $_[0] || __PACKAGE__;
    _usage("$class->new()") if @_ != 1;
    return bless Symbol::gensym(), $class;
}

sub new_from_fd {
    my $class = ref $_[0] || $_[0] || __PACKAGE__;
    _usage("$class->new_from_fd(FD, MODE)") if @_ != 3;
    my $io = Symbol::gensym();
    return fdopen($io, $_[1], $_[2]) ? bless($io, $class) : undef;
}

sub DESTROY { }

my %MODE_FOR = (r => '<', w => '>', a => '>>');

# Takes a mode as Perl or as C spells it.
sub _open_mode_string {
    my ($mode) = @_;
    return $mode if $mode =~ /^\+?(?:<|>>?)$/;
    return "$2$MODE_FOR{$1}" if $mode =~ /^([rwa])(\+?)$/;
    Carp::croak("IO::Handle: bad open mode: $mode");
}

sub fdopen {
    _usage('$io->fdopen(FD, MODE)') if @_ != 3;
    my ($io, $source, $mode) = @_;
    my $copy = !ref $source && $source =~ /^\d+$/ ? '&=' : '&';
    return CORE::open($io, _open_mode_string($mode) . $copy, $source) ? $io : undef;
}

sub close    { @_ == 1 or _usage('$io->close()');           CORE::close($_[0]) }
sub opened   { @_ == 1 or _usage('$io->opened()');          defined CORE::fileno($_[0]) }
sub fileno   { @_ == 1 or _usage('$io->fileno()');          CORE::fileno($_[0]) }
sub getc     { @_ == 1 or _usage('$io->getc()');            CORE::getc($_[0]) }
sub eof      { @_ == 1 or _usage('$io->eof()');             CORE::eof($_[0]) }
sub stat     { @_ == 1 or _usage('$io->stat()');            CORE::stat($_[0]) }
sub truncate { @_ == 2 or _usage('$io->truncate(LEN)');     CORE::truncate($_[0], $_[1]) }
sub fcntl    { @_ == 3 or _usage('$io->fcntl(OP, VALUE);'); CORE::fcntl($_[0], $_[1], $_[2]) }
sub ioctl    { @_ == 3 or _usage('$io->ioctl(OP, VALUE);'); CORE::ioctl($_[0], $_[1], $_[2]) }

sub print  { my $io = shift // _usage('$io->print(ARGS)');       CORE::print {$io} @_ }
sub say    { my $io = shift // _usage('$io->say(ARGS)');         CORE::say {$io} @_ }
sub printf { @_ >= 2 or _usage('$io->printf(FMT,[ARGS])'); my $io = shift; CORE::printf {$io} @_ }

sub printflush {
    my $saver = ref $_[0] ? SelectSaver->new(shift) : do { shift; undef };
    local $| = 1;
    CORE::print @_;
}

sub read {
    @_ == 3 || @_ == 4 or _usage('$io->read(BUF, LEN [, OFFSET])');
    CORE::read($_[0], $_[1], $_[2], $_[3] || 0);
}

sub sysread {
    @_ == 3 || @_ == 4 or _usage('$io->sysread(BUF, LEN [, OFFSET])');
    CORE::sysread($_[0], $_[1], $_[2], $_[3] || 0);
}

sub write {
    @_ >= 2 && @_ <= 4 or _usage('$io->write(BUF [, LEN [, OFFSET]])');
    my ($io, $data, $length, $offset) = @_;
    local $\;
    CORE::print {$io} substr($data, $offset || 0, $length // length $data);
}

sub syswrite {
    @_ >= 2 && @_ <= 4 or _usage('$io->syswrite(BUF [, LEN [, OFFSET]])');
    my ($io, $data, $length, $offset) = @_;
    defined $length ? CORE::syswrite($io, $data, $length, $offset || 0) : CORE::syswrite($io, $data);
}

sub _symbol { Symbol::qualify_to_ref($_[0], scalar caller 1) }

# Gives a variable's old value, and assigns the new one if there is one.
sub _exchange {
    my ($variable, @new) = @_;
    my $old = $$variable;
    $$variable = $new[0] if @new;
    return $old;
}

# The same for a variable that belongs to the selected handle.
sub _exchange_for {
    my ($io, @rest) = @_;
    my $saver = ref $io || ref \$io eq 'GLOB' ? SelectSaver->new($io) : undef;
    return _exchange(@rest);
}

sub _exchange_global {
    my ($name, $variable, $invocant, @new) = @_;
    Carp::carp("$name is not supported on a per-handle basis") if ref $invocant;
    return _exchange($variable, @new);
}

sub autoflush { _exchange_for(_symbol($_[0]), \$|, @_ > 1 ? $_[1] : 1) }

sub input_line_number {
    local $.;
    () = CORE::tell($_[0]) if ref $_[0];
    shift;
    return _exchange(\$., @_);
}

sub format_page_number    { _exchange_for(shift, \$%, @_) }
sub format_lines_per_page { _exchange_for(shift, \$=, @_) }
sub format_lines_left     { _exchange_for(shift, \$-, @_) }
sub format_name           { _exchange_for(shift, \$~, map { Symbol::qualify($_, scalar caller) } @_) }
sub format_top_name       { _exchange_for(shift, \$^, map { Symbol::qualify($_, scalar caller) } @_) }

sub output_field_separator       { _exchange_global('output_field_separator',       \$,,  @_) }
sub output_record_separator      { _exchange_global('output_record_separator',      \$\,  @_) }
sub input_record_separator       { _exchange_global('input_record_separator',       \$/,  @_) }
sub format_line_break_characters { _exchange_global('format_line_break_characters', \$:,  @_) }
sub format_formfeed              { _exchange_global('format_formfeed',              \$^L, @_) }

sub formline {
    my ($io, $picture, @values) = @_;
    local ($^A, $\) = ('', '');
    CORE::formline($picture, @values);
    CORE::print {$io} $^A;
}

sub format_write {
    @_ < 3 or _usage('$io->write( [FORMAT_NAME] )');
    my ($io, @name) = @_;
    my $saver = SelectSaver->new($io);
    local $~ = @name ? Symbol::qualify($name[0], scalar caller) : $~;
    CORE::write($io);
}

1;
