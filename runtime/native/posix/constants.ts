import { ERROR_NAMES } from "../../host/error-table.ts";
import { SIGNAL_NAMES } from "../../host/signal-names.ts";
import { numberIn } from "../../values/numerals.ts";
import type { Value } from "../../values/value.ts";

// The export tags of POSIX, with the values that its constants have on 64-bit Linux.

const SEEK = "SEEK_CUR=1 SEEK_END=2 SEEK_SET=0";
const MODES = `S_IRGRP=32 S_IROTH=4 S_IRUSR=256 S_IRWXG=56 S_IRWXO=7 S_IRWXU=448 S_ISBLK S_ISCHR S_ISDIR S_ISFIFO
  S_ISGID=1024 S_ISREG S_ISUID=2048 S_IWGRP=16 S_IWOTH=2 S_IWUSR=128`;
const MATH = `FP_ILOGB0=-2147483648 FP_ILOGBNAN=-2147483648 FP_INFINITE=1 FP_NAN=0 FP_NORMAL=4 FP_SUBNORMAL=3 FP_ZERO=2
  M_1_PI=${1 / Math.PI} M_2_PI=${2 / Math.PI} M_2_SQRTPI=1.1283791670955126 M_E=${Math.E} M_LN10=${Math.LN10}
  M_LN2=${Math.LN2} M_LOG10E=${Math.LOG10E} M_LOG2E=${Math.LOG2E} M_PI=${Math.PI} M_PI_2=${Math.PI / 2}
  M_PI_4=${Math.PI / 4} M_SQRT1_2=${Math.SQRT1_2} M_SQRT2=${Math.SQRT2} HUGE_VAL=Inf INFINITY=Inf NAN=NaN
  acos asin atan ceil cosh fabs floor fmod frexp ldexp log10 modf pow sinh tan tanh`;
const STDLIB = `EXIT_FAILURE=1 EXIT_SUCCESS=0 MB_CUR_MAX=1 NULL RAND_MAX=2147483647 abort atexit atof atoi atol bsearch
  calloc div free getenv labs ldiv malloc mblen mbstowcs mbtowc qsort realloc strtod strtol strtoul wcstombs wctomb`;
const LINUX_ONLY_ERRORS =
  /^E(?:ADV|BAD[ERS]|BADFD|BFONT|CHRNG|COMM|DOTDOT|HWP|ISNAM|KEY|L[23]|LIB|LNR|MED|MULTI|NAV|NOANO|NOCSI|NOKEY|NOMED|NONET|NOPKG|NOTNAM|NOTUNIQ|REMCHG|REMOTEIO|RFK|SRM|STRP|UCL|UNA|XFULL)/;

function numbered(names: readonly string[], prefix: string, isLeftOut: RegExp): string {
  return names
    .map((name, number) => (number > 0 && name && !isLeftOut.test(name) ? `${prefix}${name}=${number}` : ""))
    .join(" ");
}

const DEFAULT_TAGS: Record<string, string> = {
  assert_h: "assert NDEBUG",
  ctype_h: "",
  dirent_h: "",
  errno_h: `${numbered(ERROR_NAMES, "", LINUX_ONLY_ERRORS)} ENOTSUP=95 EWOULDBLOCK=11 EOTHER EPROCLIM errno`,
  fcntl_h: `FD_CLOEXEC=1 F_DUPFD=0 F_GETFD=1 F_GETFL=3 F_GETLK=5 F_RDLCK=0 F_SETFD=2 F_SETFL=4 F_SETLK=6 F_SETLKW=7
    F_UNLCK=2 F_WRLCK=1 O_ACCMODE=3 O_APPEND=1024 O_CREAT=64 O_EXCL=128 O_NOCTTY=256 O_NONBLOCK=2048 O_RDONLY=0 O_RDWR=2
    O_TRUNC=512 O_WRONLY=1 creat ${SEEK} ${MODES}`,
  float_h: `DBL_DIG=15 DBL_EPSILON=${Number.EPSILON} DBL_MANT_DIG=53 DBL_MAX=${Number.MAX_VALUE} DBL_MAX_10_EXP=308
    DBL_MAX_EXP=1024 DBL_MIN=${2 ** -1022} DBL_MIN_10_EXP=-307 DBL_MIN_EXP=-1021 FLT_DIG=6 FLT_EPSILON=${2 ** -23}
    FLT_MANT_DIG=24 FLT_MAX=${2 ** 128 - 2 ** 104} FLT_MAX_10_EXP=38 FLT_MAX_EXP=128 FLT_MIN=${2 ** -126}
    FLT_MIN_10_EXP=-37 FLT_MIN_EXP=-125 FLT_RADIX=2 FLT_ROUNDS=1 LDBL_DIG=18 LDBL_EPSILON LDBL_MANT_DIG=64 LDBL_MAX
    LDBL_MAX_10_EXP=4932 LDBL_MAX_EXP=16384 LDBL_MIN LDBL_MIN_10_EXP=-4931 LDBL_MIN_EXP=-16381`,
  grp_h: "",
  limits_h: `ARG_MAX CHAR_BIT=8 CHAR_MAX=127 CHAR_MIN=-128 CHILD_MAX INT_MAX=2147483647 INT_MIN=-2147483648 LINK_MAX
    LONG_MAX=9223372036854775807 LONG_MIN=-9223372036854775808 MAX_CANON=255 MAX_INPUT=255 MB_LEN_MAX=16 NAME_MAX=255
    NGROUPS_MAX=65536 OPEN_MAX PATH_MAX=4096 PIPE_BUF=4096 SCHAR_MAX=127 SCHAR_MIN=-128 SHRT_MAX=32767 SHRT_MIN=-32768
    SSIZE_MAX=9223372036854775807 STREAM_MAX TZNAME_MAX UCHAR_MAX=255 UINT_MAX=4294967295
    ULONG_MAX=18446744073709551615 USHRT_MAX=65535 _POSIX_ARG_MAX=4096 _POSIX_CHILD_MAX=25 _POSIX_LINK_MAX=8
    _POSIX_MAX_CANON=255 _POSIX_MAX_INPUT=255 _POSIX_NAME_MAX=14 _POSIX_NGROUPS_MAX=8 _POSIX_OPEN_MAX=20
    _POSIX_PATH_MAX=256 _POSIX_PIPE_BUF=512 _POSIX_SSIZE_MAX=32767 _POSIX_STREAM_MAX=8 _POSIX_TZNAME_MAX=6`,
  locale_h: `LC_ALL=6 LC_COLLATE=3 LC_CTYPE=0 LC_MESSAGES=5 LC_MONETARY=4 LC_NUMERIC=1 LC_TIME=2 LC_IDENTIFICATION=12
    LC_MEASUREMENT=11 LC_PAPER=7 LC_TELEPHONE=10 LC_ADDRESS=9 LC_SYNTAX LC_TOD NULL=0 localeconv setlocale`,
  math_h: MATH,
  pwd_h: "",
  setjmp_h: "longjmp setjmp siglongjmp sigsetjmp",
  signal_h: `SA_NOCLDSTOP=1 SA_NOCLDWAIT=2 SA_NODEFER=1073741824 SA_ONSTACK=134217728 SA_RESETHAND=2147483648
    SA_RESTART=268435456 SA_SIGINFO=4 ${numbered(SIGNAL_NAMES, "SIG", /^(?:STKFLT|WINCH|IO|PWR)$/)} SIGPOLL=29
    SIGRTMIN=34 SIGRTMAX=64 SIG_BLOCK=0 SIG_DFL=0 SIG_ERR=-1 SIG_IGN=1 SIG_SETMASK=2 SIG_UNBLOCK=1
    raise sigaction signal sigpending sigprocmask sigsuspend`,
  stdarg_h: "",
  stddef_h: "NULL offsetof",
  stdio_h: `BUFSIZ=8192 EOF=-1 FILENAME_MAX=4096 L_ctermid=9 L_cuserid=9 NULL ${SEEK} STREAM_MAX TMP_MAX=238328 stderr
    stdin stdout clearerr fclose fdopen feof ferror fflush fgetc fgetpos fgets fopen fprintf fputc fputs fread freopen
    fscanf fseek fsetpos ftell fwrite getchar gets perror putc putchar puts remove rewind scanf setbuf setvbuf sscanf
    tmpfile tmpnam ungetc vfprintf vprintf vsprintf`,
  stdlib_h: STDLIB,
  string_h: `NULL memchr memcmp memcpy memmove memset strcat strchr strcmp strcoll strcpy strcspn strerror strlen
    strncat strncmp strncpy strpbrk strrchr strspn strstr strtok strxfrm`,
  sys_stat_h: `${MODES} S_IXGRP=8 S_IXOTH=1 S_IXUSR=64 fstat mkfifo`,
  sys_times_h: "",
  sys_types_h: "",
  sys_utsname_h: "uname",
  sys_wait_h: "WEXITSTATUS WIFEXITED WIFSIGNALED WIFSTOPPED WNOHANG=1 WSTOPSIG WTERMSIG WUNTRACED=2",
  termios_h: `B0=0 B50=1 B75=2 B110=3 B134=4 B150=5 B200=6 B300=7 B600=8 B1200=9 B1800=10 B2400=11 B4800=12 B9600=13
    B19200=14 B38400=15 BRKINT=2 CLOCAL=2048 CREAD=128 CS5=0 CS6=16 CS7=32 CS8=48 CSIZE=48 CSTOPB=64 ECHO=8 ECHOE=16
    ECHOK=32 ECHONL=64 HUPCL=1024 ICANON=2 ICRNL=256 IEXTEN=32768 IGNBRK=1 IGNCR=128 IGNPAR=4 INLCR=64 INPCK=16 ISIG=1
    ISTRIP=32 IXOFF=4096 IXON=1024 NCCS=32 NOFLSH=128 OPOST=1 PARENB=256 PARMRK=8 PARODD=512 TCIFLUSH=0 TCIOFF=2
    TCIOFLUSH=2 TCION=3 TCOFLUSH=1 TCOOFF=0 TCOON=1 TCSADRAIN=1 TCSAFLUSH=2 TCSANOW=0 TOSTOP=256 VEOF=4 VEOL=11
    VERASE=2 VINTR=0 VKILL=3 VMIN=6 VQUIT=1 VSTART=8 VSTOP=9 VSUSP=10 VTIME=5
    cfgetispeed cfgetospeed cfsetispeed cfsetospeed tcdrain tcflow tcflush tcgetattr tcsendbreak tcsetattr`,
  time_h: "CLK_TCK CLOCKS_PER_SEC=1000000 NULL asctime clock ctime difftime mktime strftime tzset tzname",
  unistd_h: `F_OK=0 NULL R_OK=4 ${SEEK} STDERR_FILENO=2 STDIN_FILENO=0 STDOUT_FILENO=1 W_OK=2 X_OK=1
    _PC_CHOWN_RESTRICTED=6 _PC_LINK_MAX=0 _PC_MAX_CANON=1 _PC_MAX_INPUT=2 _PC_NAME_MAX=3 _PC_NO_TRUNC=7 _PC_PATH_MAX=4
    _PC_PIPE_BUF=5 _PC_VDISABLE=8 _POSIX_CHOWN_RESTRICTED=0 _POSIX_JOB_CONTROL=1 _POSIX_NO_TRUNC=1 _POSIX_SAVED_IDS=1
    _POSIX_VDISABLE=0 _POSIX_VERSION=200809 _SC_ARG_MAX=0 _SC_CHILD_MAX=1 _SC_CLK_TCK=2 _SC_JOB_CONTROL=7
    _SC_NGROUPS_MAX=3 _SC_OPEN_MAX=4 _SC_PAGESIZE=30 _SC_SAVED_IDS=8 _SC_STREAM_MAX=5 _SC_TZNAME_MAX=6 _SC_VERSION=29
    _exit access ctermid cuserid dup2 dup execl execle execlp execv execve execvp fpathconf fsync getcwd getegid geteuid
    getgid getgroups getpid getuid isatty lseek pathconf pause setgid setpgid setsid setuid sysconf tcgetpgrp tcsetpgrp
    ttyname`,
  utime_h: "",
};

const OPTIONAL_TAGS: Record<string, string> = {
  fenv_h: "FE_DOWNWARD=1024 FE_TONEAREST=0 FE_TOWARDZERO=3072 FE_UPWARD=2048 fegetround fesetround",
  math_h_c99: `${MATH} Inf=Inf NaN=NaN acosh asinh atanh cbrt copysign erf erfc exp2 expm1 fdim fma fmax fmin fpclassify
    hypot ilogb isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan isnormal isunordered j0 j1
    jn lgamma log1p log2 logb lrint lround nan nearbyint nextafter nexttoward remainder remquo rint round scalbn signbit
    tgamma trunc y0 y1 yn`,
  nan_payload: "getpayload setpayload setpayloadsig issignaling",
  netdb_h: `EAI_AGAIN=-3 EAI_BADFLAGS=-1 EAI_FAIL=-4 EAI_FAMILY=-6 EAI_MEMORY=-10 EAI_NONAME=-2 EAI_OVERFLOW=-12
    EAI_SERVICE=-8 EAI_SOCKTYPE=-7 EAI_SYSTEM=-11`,
  signal_h_si_code: `ILL_ILLOPC=1 ILL_ILLOPN=2 ILL_ILLADR=3 ILL_ILLTRP=4 ILL_PRVOPC=5 ILL_PRVREG=6 ILL_COPROC=7
    ILL_BADSTK=8 FPE_INTDIV=1 FPE_INTOVF=2 FPE_FLTDIV=3 FPE_FLTOVF=4 FPE_FLTUND=5 FPE_FLTRES=6 FPE_FLTINV=7 FPE_FLTSUB=8
    SEGV_MAPERR=1 SEGV_ACCERR=2 BUS_ADRALN=1 BUS_ADRERR=2 BUS_OBJERR=3 TRAP_BRKPT=1 TRAP_TRACE=2 CLD_EXITED=1
    CLD_KILLED=2 CLD_DUMPED=3 CLD_TRAPPED=4 CLD_STOPPED=5 CLD_CONTINUED=6 POLL_IN=1 POLL_OUT=2 POLL_MSG=3 POLL_ERR=4
    POLL_PRI=5 POLL_HUP=6 SI_USER=0 SI_QUEUE=-1 SI_TIMER=-2 SI_ASYNCIO=-4 SI_MESGQ=-3`,
  stdlib_h_c99: `${STDLIB} strtold`,
  sys_resource_h: "PRIO_PROCESS=0 PRIO_PGRP=1 PRIO_USER=2",
  sys_socket_h: "MSG_CTRUNC=8 MSG_DONTROUTE=4 MSG_EOR=128 MSG_OOB=1 MSG_PEEK=2 MSG_TRUNC=32 MSG_WAITALL=256",
};

/** Mostly the names of built-in functions, which no tag brings. */
const UNTAGGED = `abs alarm atan2 chdir chmod chown close closedir cos exit exp fcntl fileno fork getc getgrgid getgrnam
  getlogin getpgrp getppid getpwnam getpwuid gmtime kill lchown link localtime log mkdir nice open opendir pipe printf
  rand read readdir rename rewinddir rmdir sin sleep sprintf sqrt srand stat system time times umask unlink utime wait
  waitpid write L_tmpnam`;

export interface Catalogue {
  constants: Record<string, Value>;
  tags: Record<string, string[]>;
  byDefault: string[];
  onRequest: string[];
}

export function catalogue(): Catalogue {
  const constants: Record<string, Value> = { _SC_NPROCESSORS_ONLN: 84 };
  const namesIn = (table: string): string[] =>
    (table.match(/\S+/g) ?? []).map((entry) => {
      const [name, value] = entry.split("=");
      if (value) constants[name] = numberIn(value);
      return name;
    });
  const tagsIn = (tables: Record<string, string>): Record<string, string[]> =>
    Object.fromEntries(Object.entries(tables).map(([tag, table]) => [tag, namesIn(table)]));
  const [usual, optional] = [tagsIn(DEFAULT_TAGS), tagsIn(OPTIONAL_TAGS)];
  return {
    constants,
    tags: { ...usual, ...optional },
    byDefault: [...new Set(Object.values(usual).flat())],
    onRequest: [...namesIn(UNTAGGED), ...Object.values(optional).flat()],
  };
}
