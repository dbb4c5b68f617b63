package English;
use Exporter ();

our $VERSION = '1.11';
our @ISA     = 'Exporter';

my %NAMES = (
    ARG                          => \*_,
    LAST_PAREN_MATCH             => \*+,
    LAST_SUBMATCH_RESULT         => \*^N,
    LAST_REGEXP_CODE_RESULT      => \*^R,
    MATCH                        => \*&,
    PREMATCH                     => \*`,
    POSTMATCH                    => \*',
    INPUT_LINE_NUMBER            => \*.,
    INPUT_RECORD_SEPARATOR       => \*/,
    OUTPUT_AUTOFLUSH             => \*|,
    OUTPUT_FIELD_SEPARATOR       => \*,,
    OUTPUT_RECORD_SEPARATOR      => \*\,
    LIST_SEPARATOR               => \*",
    SUBSCRIPT_SEPARATOR          => \*;,
    FORMAT_PAGE_NUMBER           => \*%,
    FORMAT_LINES_PER_PAGE        => \*=,
    FORMAT_NAME                  => \*~,
    FORMAT_TOP_NAME              => \*^,
    FORMAT_LINE_BREAK_CHARACTERS => \*:,
    FORMAT_FORMFEED              => \*^L,
    ACCUMULATOR                  => \*^A,
    CHILD_ERROR                  => \*?,
    OS_ERROR                     => \*!,
    EXTENDED_OS_ERROR            => \*^E,
    EVAL_ERROR                   => \*@,
    EXCEPTIONS_BEING_CAUGHT      => \*^S,
    PROCESS_ID                   => \*$,
    REAL_USER_ID                 => \*<,
    EFFECTIVE_USER_ID            => \*>,
    REAL_GROUP_ID                => \*(,
    EFFECTIVE_GROUP_ID           => \*),
    PROGRAM_NAME                 => \*0,
    PERL_VERSION                 => \*^V,
    OLD_PERL_VERSION             => \*],
    COMPILING                    => \*^C,
    DEBUGGING                    => \*^D,
    SYSTEM_FD_MAX                => \*^F,
    INPLACE_EDIT                 => \*^I,
    PERLDB                       => \*^P,
    BASETIME                     => \*^T,
    WARNING                      => \*^W,
    EXECUTABLE_NAME              => \*^X,
    OSNAME                       => \*^O,
    FORMAT_LINES_LEFT            => \$-,
);
@NAMES{qw(NR RS OFS ORS SUBSEP ERRNO PID UID EUID GID EGID)} = @NAMES{
    qw(INPUT_LINE_NUMBER INPUT_RECORD_SEPARATOR OUTPUT_FIELD_SEPARATOR OUTPUT_RECORD_SEPARATOR SUBSCRIPT_SEPARATOR
      OS_ERROR PROCESS_ID REAL_USER_ID EFFECTIVE_USER_ID REAL_GROUP_ID EFFECTIVE_GROUP_ID)
};
*{"English::$_"} = $NAMES{$_} for keys %NAMES;
*LAST_MATCH_START = \@-;
*LAST_MATCH_END   = \@+;

our @COMPLETE_EXPORT = ( map( "*$_", sort keys %NAMES ), qw(@LAST_MATCH_START @LAST_MATCH_END) );
our @MINIMAL_EXPORT  = grep !/^\*(?:PRE|POST)?MATCH\z/, @COMPLETE_EXPORT;
our @EXPORT          = @COMPLETE_EXPORT;

sub import {
    my ( $class, @list ) = @_;
    
    # Only variables can be asked for. Any other word is passed over.
    my @names = grep /^\$/, @list;
    local @EXPORT = !@names && grep( $_ eq '-no_match_vars', @list ) ? @MINIMAL_EXPORT : @COMPLETE_EXPORT;
    Exporter::export( $class, scalar caller, map s/^\$/*/r, @names );
}

1;
