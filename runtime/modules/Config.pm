package Config;
# pl2js: always ours
use strict;

our $VERSION   = '5.036000';
our @EXPORT    = '%Config';
our @EXPORT_OK = qw(myconfig config_sh config_vars config_re bincompat_options non_bincompat_options
  compile_date local_patches header_files);

my @SIGNALS = ( qw(ZERO HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP
      TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS), 'NUM32', 'NUM33', 'RTMIN', map( "NUM$_", 35 .. 63 ), 'RTMAX' );

# A 64-bit perl without threads, and without a C compiler or a dynamic loader.
my %SETTINGS = (
    package => 'perl5', version => '5.36.0', revision => 5, patchlevel => 36, subversion => 0,
    PERL_REVISION => 5, PERL_VERSION => 36, PERL_SUBVERSION => 0,
    api_revision => 5, api_version => 36, api_subversion => 0, api_versionstring => '5.36.0',
    osname => $^O, archname => "js-$^O", myarchname => "js-$^O", perlpath => $^X, startperl => "#!$^X",
    startsh => '#!/bin/sh', shsharp => 'true', version_patchlevel_string => 'version 36 subversion 0',
    afsroot => '/afs', path_sep => $^O eq 'MSWin32' ? ';' : ':', sh => '/bin/sh', so => 'so', dlext => 'none', dlsrc => 'dl_none.xs', lib_ext => '.a', obj_ext => '.o',
    byteorder => '12345678', alignbytes => 8, charbits => 8, charsize => 1, shortsize => 2, intsize => 4,
    i8size => 1, u8size => 1, i16size => 2, u16size => 2, i32size => 4, u32size => 4,
    map( { ( "${_}size" => 8 ) } qw(long longlong ptr iv uv nv double size lseek fpos i64 u64) ),
    longdblsize => 16, ivtype => 'long', uvtype => 'unsigned long', nvtype => 'double', quadtype => 'long',
    ivdformat => '"ld"', uvuformat => '"lu"', nveformat => '"e"', nvfformat => '"f"', nvgformat => '"g"',
    doublekind => 3, longdblkind => 3, doublemantbits => 52, nvmantbits => 52, nv_preserves_uv_bits => 53,
    nv_overflows_integers_at => '256.0*256.0*256.0*256.0*256.0*256.0*2.0*2.0*2.0*2.0*2.0',
    randbits => 48, randfunc => 'Perl_drand48', default_inc_excludes_dot => 'define',
    sig_name => "@SIGNALS IOT CLD POLL ", sig_num => "@{[ 0 .. $#SIGNALS ]} 6 17 29 ",
    sig_count => scalar @SIGNALS, sig_size => @SIGNALS + 3,
    extensions => join( ' ', qw(B Cwd Data/Dumper Digest/MD5 Digest/SHA Encode Errno Fcntl File/Glob Filter/Util/Call
          Hash/Util Hash/Util/FieldHash IO List/Util MIME/Base64 POSIX PerlIO/encoding PerlIO/scalar PerlIO/via SDBM_File
          Socket Storable Sys/Hostname Time/HiRes Time/Piece Unicode/Normalize attributes mro re) ),
    map( { ( $_ => '' ) } qw(_exe exe_ext cc ccflags cppflags gccversion ldflags optimize osvers config_args
          dynamic_ext inc_version_list prefix privlib privlibexp archlib archlibexp sitelib sitelibexp
          sitearch sitearchexp vendorlib vendorlibexp vendorarch vendorarchexp archname64 myuname cf_by cf_email cf_time
          ld lddlflags cccdlflags ccdlflags libs perllibs libpth libperl libc gnulibc_version incpath usrinc
          locincpth loclibpth otherlibdirs prefixexp siteprefix siteprefixexp vendorprefix vendorprefixexp) ),
    map( { ( $_ => '', "${_}exp" => '' ) } qw(bin sitebin vendorbin scriptdir sitescript vendorscript man1dir man3dir) ),
    map( { ( "install$_" => '' ) } qw(prefix bin script privlib archlib sitelib sitearch sitebin sitescript vendorlib vendorarch
          vendorbin vendorscript man1dir man3dir siteman1dir siteman3dir vendorman1dir vendorman3dir) ),
    map( { ( $_ => $_ ) } qw(ar awk cat chmod cp cut date echo egrep expr grep gzip less ln ls make mkdir more mv nroff perl rm
          sed sort tar test touch tr uname uniq zip) ),
    perladmin => 'root@localhost', _a => '.a', _o => '.o', man1ext => 1, man3ext => 3, pager => 'less', uidsize => 4, gidsize => 4, uidsign => 1, gidsign => 1,
    uvoformat => '"lo"', uvxformat => '"lx"', uvXUformat => '"lX"', quadkind => 2, baserev => '5.0', useshrplib => 'false',
    doubleinfbytes => '0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xf0, 0x7f',
    doublenanbytes => '0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0xf8, 0xff',
    map( { ( $_ => 'define' ) } qw(use64bitint use64bitall uselargefiles useperlio usemallocwrap d_quad d_longlong
          d_double_has_inf d_double_has_nan d_double_has_negative_zero d_double_has_subnormals d_double_style_ieee
          d_alarm d_chown d_crypt d_link d_lstat d_mkdir d_readdir d_readlink d_rename d_rmdir d_select d_symlink
          d_fcntl d_mkstemp d_setlocale i_grp i_pwd d_pwgecos d_pwpasswd d_getpwent d_getgrent d_sigaction d_gettimeod
          d_dirfd d_fchdir d_fchmod d_fchown d_flock d_futimes d_getppid d_times d_truncate d_umask d_waitpid
          d_access d_dup2 d_getcwd d_gethname d_gethbyname d_gethbyaddr d_getpbyname d_getpbynumber d_getsbyname d_getsbyport
          d_getaddrinfo d_getnameinfo d_inetaton d_inetntop d_inetpton d_isnan d_isinf d_mkfifo d_mktime d_nanosleep d_pipe
          d_rewinddir d_seekdir d_telldir d_strftime d_strtod d_strtol d_strtoul d_tzname d_uname d_usleep d_open3
          d_sigprocmask d_socket d_sockpair d_poll d_setsid d_setpgid d_setpgrp d_getpgrp d_chroot d_lchown i_fcntl i_langinfo) ),
    map( { ( $_ => undef ) } qw(usethreads useithreads use5005threads usemultiplicity uselongdouble usequadmath
          usedl usedevel usecperl usesitecustomize d_fork d_vfork d_pseudofork d_msg d_sem d_shm d_syscall d_nv_preserves_uv ebcdic
          d_pwage d_pwchange d_pwclass d_pwcomment d_pwexpire d_pwquota) ),
);
$SETTINGS{static_ext} = $SETTINGS{known_extensions} = $SETTINGS{extensions};

sub import {
    my ( undef, @names ) = @_;
    my $caller = caller;
    no strict 'refs';
    for my $name ( @names ? @names : @EXPORT ) {
        grep $_ eq $name, @EXPORT, @EXPORT_OK or die qq("$name" is not exported by the Config module\n);
        if   ( $name eq '%Config' ) { *{"${caller}::Config"} = \%Config::Config }
        else                        { *{"${caller}::$name"}  = \&$name }
    }
}

sub _assignment { "$_[0]='" . ( exists $SETTINGS{ $_[0] } ? $SETTINGS{ $_[0] } // 'undef' : 'UNKNOWN' ) . "'" }

sub config_sh { join '', map _assignment($_) . "\n", sort keys %SETTINGS }
sub config_re { map _assignment($_), grep /^(?:$_[0])\z/, sort keys %SETTINGS }

# A colon before a name leaves the name out, and one after it the end of the line.
sub config_vars {
    for my $query (@_) {
        my ( $bare, $name, $joined ) = $query =~ /^(:?)(.*?)(:?)\z/s;
        my @lines = $name =~ /\W/ ? config_re($name) : _assignment($name);
        print $bare ? s/^\w+=//r : $_, $joined ? ' ' : ";\n" for @lines;
    }
}

sub myconfig {
    return "Summary of my perl5 (revision 5 version 36 subversion 0) configuration:\n  Platform:\n"
      . join '', map "    $_=" . ( $SETTINGS{$_} // 'undef' ) . "\n", qw(osname archname useithreads use64bitint ivsize nvsize);
}

sub bincompat_options     { qw(PERLIO_LAYERS USE_64_BIT_ALL USE_64_BIT_INT USE_LARGE_FILES USE_PERLIO) }
sub non_bincompat_options { () }
sub local_patches         { () }
sub header_files          { () }
sub compile_date          { undef }

sub _fork_setting {
    local ( $!, $@ );
    require Config::Host;
    return Config::Host::can_fork() ? 'define' : undef;
}

sub TIEHASH  { bless {}, shift }
sub FETCH    { $_[1] eq 'd_fork' ? _fork_setting() : $SETTINGS{ $_[1] } }
sub EXISTS   { exists $SETTINGS{ $_[1] } }
sub FIRSTKEY { keys %SETTINGS; scalar each %SETTINGS }
sub NEXTKEY  { scalar each %SETTINGS }
sub STORE    { die "%Config::Config is read-only\n" }
*DELETE = *CLEAR = \&STORE;

tie %Config::Config, __PACKAGE__;

1;
