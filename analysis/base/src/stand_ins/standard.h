// Standard C's library as on x86-64 Linux, with the additions of POSIX and GNU that programs use most.

/// <features.h>
#define __GNUC_PREREQ( major, minor ) (__GNUC__ * 1000 + __GNUC_MINOR__ >= (major) * 1000 + (minor))

/// <assert.h>
#include <features.h>
#ifdef NDEBUG
#define assert( condition ) ((void)0)
#else
void __assert_fail( const char * condition, const char * file, unsigned int line, const char * function );
#define assert( condition ) ((condition) ? (void)0 : __assert_fail( #condition, __FILE__, __LINE__, "" ))
#endif
#define static_assert _Static_assert

/// <complex.h>
#define complex _Complex
#define _Complex_I 1.0iF
#define I _Complex_I
#define __COMPLEX_FUNCTION( name ) float _Complex name##f( float _Complex z ); \
	double _Complex name( double _Complex z ); long double _Complex name##l( long double _Complex z );
#define __COMPLEX_MEASURE( name ) float name##f( float _Complex z ); \
	double name( double _Complex z ); long double name##l( long double _Complex z );
__COMPLEX_FUNCTION( csin ) __COMPLEX_FUNCTION( ccos ) __COMPLEX_FUNCTION( ctan )
__COMPLEX_FUNCTION( casin ) __COMPLEX_FUNCTION( cacos ) __COMPLEX_FUNCTION( catan )
__COMPLEX_FUNCTION( csinh ) __COMPLEX_FUNCTION( ccosh ) __COMPLEX_FUNCTION( ctanh )
__COMPLEX_FUNCTION( casinh ) __COMPLEX_FUNCTION( cacosh ) __COMPLEX_FUNCTION( catanh )
__COMPLEX_FUNCTION( cexp ) __COMPLEX_FUNCTION( clog ) __COMPLEX_FUNCTION( csqrt )
__COMPLEX_FUNCTION( conj ) __COMPLEX_FUNCTION( cproj )
__COMPLEX_MEASURE( cabs ) __COMPLEX_MEASURE( carg ) __COMPLEX_MEASURE( creal ) __COMPLEX_MEASURE( cimag )
float _Complex cpowf( float _Complex base, float _Complex power );
double _Complex cpow( double _Complex base, double _Complex power );
long double _Complex cpowl( long double _Complex base, long double _Complex power );

/// <ctype.h>
int isalnum( int c ), isalpha( int c ), isascii( int c ), isblank( int c ), iscntrl( int c ), isdigit( int c );
int isgraph( int c ), islower( int c ), isprint( int c ), ispunct( int c ), isspace( int c ), isupper( int c );
int isxdigit( int c ), tolower( int c ), toupper( int c );

/// <errno.h>
int * __errno_location( void );
#define errno (*__errno_location())
#define EPERM 1
#define ENOENT 2
#define EINTR 4
#define EIO 5
#define EBADF 9
#define EAGAIN 11
#define EWOULDBLOCK EAGAIN
#define ENOMEM 12
#define EACCES 13
#define EBUSY 16
#define EEXIST 17
#define EINVAL 22
#define EPIPE 32
#define EDOM 33
#define ERANGE 34
#define EILSEQ 84
#define ETIMEDOUT 110

/// <stdint.h>
#include <features.h>
// Every program has the types of an exact width, from the prelude.
typedef signed char int_least8_t, int_fast8_t;
typedef unsigned char uint_least8_t, uint_fast8_t;
typedef short int_least16_t;
typedef unsigned short uint_least16_t;
typedef int int_least32_t;
typedef unsigned int uint_least32_t;
typedef long int_least64_t, int_fast16_t, int_fast32_t, int_fast64_t, intmax_t;
typedef unsigned long uint_least64_t, uint_fast16_t, uint_fast32_t, uint_fast64_t, uintmax_t;
#define INT8_MIN (-128)
#define INT8_MAX 127
#define UINT8_MAX 255
#define INT16_MIN (-32768)
#define INT16_MAX 32767
#define UINT16_MAX 65535
#define INT32_MIN (-INT32_MAX - 1)
#define INT32_MAX 2147483647
#define UINT32_MAX 4294967295U
#define INT64_MIN (-INT64_MAX - 1)
#define INT64_MAX 9223372036854775807L
#define UINT64_MAX 18446744073709551615UL
#define INTMAX_MIN INT64_MIN
#define INTMAX_MAX INT64_MAX
#define UINTMAX_MAX UINT64_MAX
#define INTPTR_MIN INT64_MIN
#define INTPTR_MAX INT64_MAX
#define UINTPTR_MAX UINT64_MAX
#define PTRDIFF_MIN INT64_MIN
#define PTRDIFF_MAX INT64_MAX
#define SIZE_MAX UINT64_MAX
#define INT32_C( digits ) digits
#define UINT32_C( digits ) digits##U
#define INT64_C( digits ) digits##L
#define UINT64_C( digits ) digits##UL

/// <inttypes.h>
#include <stdint.h>
intmax_t imaxabs( intmax_t value ), strtoimax( const char * text, char ** end, int base );
uintmax_t strtoumax( const char * text, char ** end, int base );
#define PRId8 "d"
#define PRIu8 "u"
#define PRIx8 "x"
#define PRId16 "d"
#define PRIu16 "u"
#define PRIx16 "x"
#define PRId32 "d"
#define PRIu32 "u"
#define PRIx32 "x"
#define PRId64 "ld"
#define PRIu64 "lu"
#define PRIx64 "lx"
#define PRIdMAX "ld"
#define PRIuMAX "lu"
#define PRIxMAX "lx"
#define PRIdPTR "ld"
#define PRIuPTR "lu"
#define PRIxPTR "lx"

/// <locale.h>
#include <stddef.h>
#define LC_CTYPE 0
#define LC_NUMERIC 1
#define LC_TIME 2
#define LC_COLLATE 3
#define LC_MONETARY 4
#define LC_ALL 6
char * setlocale( int category, const char * locale );

/// <math.h>
#define __MATH( name, parameters ) \
	float name##f parameters( float ); double name parameters( double ); long double name##l parameters( long double );
#define __MATH_TO( result, name ) result name##f( float x ), name( double x ), name##l( long double x );
#define __X( T ) ( T x )
#define __XY( T ) ( T x, T y )
#define __XYZ( T ) ( T x, T y, T z )
#define __X_POWER( T ) ( T x, int power )
#define __X_LONG_POWER( T ) ( T x, long power )
#define __X_POWER_OUT( T ) ( T x, int * power )
#define __X_WHOLE_OUT( T ) ( T x, T * whole )
#define __X_TOWARD( T ) ( T x, long double toward )
#define __XY_QUOTIENT_OUT( T ) ( T x, T y, int * quotient )
#define __PAYLOAD( T ) ( const char * payload )
__MATH( sin, __X ) __MATH( cos, __X ) __MATH( tan, __X ) __MATH( asin, __X ) __MATH( acos, __X ) __MATH( atan, __X )
__MATH( sinh, __X ) __MATH( cosh, __X ) __MATH( tanh, __X ) __MATH( asinh, __X ) __MATH( acosh, __X )
__MATH( atanh, __X ) __MATH( exp, __X ) __MATH( exp2, __X ) __MATH( exp10, __X ) __MATH( expm1, __X )
__MATH( log, __X ) __MATH( log2, __X ) __MATH( log10, __X ) __MATH( log1p, __X ) __MATH( logb, __X )
__MATH( sqrt, __X ) __MATH( cbrt, __X ) __MATH( fabs, __X ) __MATH( erf, __X ) __MATH( erfc, __X )
__MATH( lgamma, __X ) __MATH( tgamma, __X ) __MATH( ceil, __X ) __MATH( floor, __X ) __MATH( trunc, __X )
__MATH( round, __X ) __MATH( rint, __X ) __MATH( nearbyint, __X )
__MATH( atan2, __XY ) __MATH( pow, __XY ) __MATH( hypot, __XY ) __MATH( fmod, __XY ) __MATH( remainder, __XY )
__MATH( fmin, __XY ) __MATH( fmax, __XY ) __MATH( fdim, __XY ) __MATH( copysign, __XY ) __MATH( nextafter, __XY )
__MATH( fma, __XYZ ) __MATH( ldexp, __X_POWER ) __MATH( scalbn, __X_POWER ) __MATH( scalbln, __X_LONG_POWER )
__MATH( frexp, __X_POWER_OUT ) __MATH( modf, __X_WHOLE_OUT ) __MATH( nexttoward, __X_TOWARD )
__MATH( remquo, __XY_QUOTIENT_OUT ) __MATH( nan, __PAYLOAD )
__MATH_TO( int, ilogb ) __MATH_TO( long, lrint ) __MATH_TO( long, lround )
__MATH_TO( long long, llrint ) __MATH_TO( long long, llround )
#define isnan( x ) __builtin_isnan( x )
#define isinf( x ) __builtin_isinf_sign( x )
#define isfinite( x ) __builtin_isfinite( x )
#define isnormal( x ) __builtin_isnormal( x )
#define signbit( x ) __builtin_signbit( x )
#define HUGE_VAL (__builtin_huge_val())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf( "" ))
#define M_E 2.718281828459045
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 (M_PI / 2)
#define M_PI_4 (M_PI / 4)
#define M_SQRT2 1.4142135623730951

/// <setjmp.h>
typedef struct { long __registers[25]; } jmp_buf[1];
int setjmp( jmp_buf place );
void longjmp( jmp_buf place, int value );

/// <signal.h>
#include <sys/types.h>
typedef int sig_atomic_t;
typedef void (* sighandler_t)( int );
typedef struct { unsigned long __bits[16]; } sigset_t;
typedef struct { int si_signo, si_errno, si_code; pid_t si_pid; void * si_addr; } siginfo_t;
sighandler_t signal( int number, sighandler_t handler );
int raise( int number ), kill( pid_t process, int number );
#define SIG_ERR ((sighandler_t)-1)
#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)1)
#define SIGINT 2
#define SIGILL 4
#define SIGABRT 6
#define SIGFPE 8
#define SIGKILL 9
#define SIGUSR1 10
#define SIGSEGV 11
#define SIGUSR2 12
#define SIGALRM 14
#define SIGTERM 15

/// <stdio.h>
#include <features.h>
#include <stdarg.h>
#include <stddef.h>
typedef struct _IO_FILE FILE;
extern FILE * stdin, * stdout, * stderr;
#define EOF (-1)
#define BUFSIZ 8192
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
FILE * fopen( const char * path, const char * mode ), * freopen( const char * path, const char * mode, FILE * file );
FILE * fdopen( int descriptor, const char * mode ), * tmpfile( void );
int fclose( FILE * file ), fflush( FILE * file ), feof( FILE * file ), ferror( FILE * file ), fileno( FILE * file );
void clearerr( FILE * file ), rewind( FILE * file ), setbuf( FILE * file, char * buffer ), perror( const char * prefix );
int setvbuf( FILE * file, char * buffer, int mode, size_t size ), fseek( FILE * file, long offset, int origin );
long ftell( FILE * file );
int remove( const char * path ), rename( const char * from, const char * to );
int printf( const char * format, ... ), fprintf( FILE * file, const char * format, ... );
int sprintf( char * buffer, const char * format, ... ), snprintf( char * buffer, size_t size, const char * format, ... );
int vprintf( const char * format, va_list values ), vfprintf( FILE * file, const char * format, va_list values );
int vsprintf( char * buffer, const char * format, va_list values );
int vsnprintf( char * buffer, size_t size, const char * format, va_list values );
int scanf( const char * format, ... ), fscanf( FILE * file, const char * format, ... );
int sscanf( const char * text, const char * format, ... );
int getchar( void ), getc( FILE * file ), fgetc( FILE * file ), ungetc( int c, FILE * file );
int putchar( int c ), putc( int c, FILE * file ), fputc( int c, FILE * file );
int puts( const char * text ), fputs( const char * text, FILE * file );
char * fgets( char * buffer, int size, FILE * file );
ssize_t getline( char ** line, size_t * capacity, FILE * file );
size_t fread( void * buffer, size_t size, size_t count, FILE * file );
size_t fwrite( const void * buffer, size_t size, size_t count, FILE * file );

/// <stdlib.h>
#include <stddef.h>
#include <sys/types.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
void * malloc( size_t size ), * calloc( size_t count, size_t size ), * realloc( void * storage, size_t size );
void * aligned_alloc( size_t alignment, size_t size ), * reallocarray( void * storage, size_t count, size_t size );
void * valloc( size_t size ), * alloca( size_t size );
int posix_memalign( void ** storage, size_t alignment, size_t size );
void _Exit( int status ), quick_exit( int status );
int system( const char * command ), setenv( const char * name, const char * value, int replaces );
int abs( int value ), atoi( const char * text );
long labs( long value ), atol( const char * text ), strtol( const char * text, char ** end, int base );
long long llabs( long long value ), atoll( const char * text ), strtoll( const char * text, char ** end, int base );
unsigned long strtoul( const char * text, char ** end, int base );
unsigned long long strtoull( const char * text, char ** end, int base );
float strtof( const char * text, char ** end );
double atof( const char * text ), strtod( const char * text, char ** end );
long double strtold( const char * text, char ** end );
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
div_t div( int dividend, int divisor );
ldiv_t ldiv( long dividend, long divisor );
lldiv_t lldiv( long long dividend, long long divisor );
int rand( void );
long random( void ), lrand48( void ), mrand48( void );
double drand48( void );
void srand( unsigned int seed ), srandom( unsigned int seed ), srand48( long seed );
void qsort( void * array, size_t count, size_t size, int (* compare)( const void *, const void * ) );
void * bsearch( const void * key, const void * array, size_t count, size_t size,
	int (* compare)( const void *, const void * ) );

/// <string.h>
#include <stddef.h>
void * memcpy( void * to, const void * from, size_t size ), * memmove( void * to, const void * from, size_t size );
void * memset( void * to, int byte, size_t size ), * memchr( const void * bytes, int byte, size_t size );
int memcmp( const void * left, const void * right, size_t size ), strcoll( const char * left, const char * right );
int strcasecmp( const char * left, const char * right ), strncasecmp( const char * left, const char * right, size_t limit );
char * strcpy( char * to, const char * from ), * strncpy( char * to, const char * from, size_t limit );
char * strcat( char * to, const char * from ), * strncat( char * to, const char * from, size_t limit );
char * strchr( const char * text, int c ), * strrchr( const char * text, int c );
char * strstr( const char * text, const char * part ), * strpbrk( const char * text, const char * set );
char * strtok( char * text, const char * separators ), * strerror( int number );
char * strdup( const char * text ), * strndup( const char * text, size_t limit );
size_t strspn( const char * text, const char * set ), strcspn( const char * text, const char * set );
size_t strnlen( const char * text, size_t limit );

/// <time.h>
#include <stddef.h>
#include <sys/types.h>
struct timespec { time_t tv_sec; long tv_nsec; };
struct tm {
	int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
	long tm_gmtoff;
	const char * tm_zone;
};
#define CLOCKS_PER_SEC ((clock_t)1000000)
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
clock_t clock( void );
time_t time( time_t * now ), mktime( struct tm * date );
double difftime( time_t later, time_t earlier );
struct tm * gmtime( const time_t * moment ), * gmtime_r( const time_t * moment, struct tm * date );
struct tm * localtime( const time_t * moment ), * localtime_r( const time_t * moment, struct tm * date );
char * asctime( const struct tm * date ), * ctime( const time_t * moment );
size_t strftime( char * buffer, size_t size, const char * format, const struct tm * date );
int clock_gettime( clockid_t clock, struct timespec * now ), clock_getres( clockid_t clock, struct timespec * step );
int nanosleep( const struct timespec * duration, struct timespec * left );

/// <uchar.h>
#include <stddef.h>

/// <wchar.h>
#include <stddef.h>
typedef unsigned int wint_t;
#define WEOF 0xffffffffU
size_t wcslen( const wchar_t * text );
int wcscmp( const wchar_t * left, const wchar_t * right );
int wprintf( const wchar_t * format, ... ), wscanf( const wchar_t * format, ... );
