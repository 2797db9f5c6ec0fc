// The headers beyond standard C that Cforall's library includes, with what it and most programs take from them.

/// <sys/types.h>
typedef int pid_t, clockid_t;
typedef unsigned int uid_t, gid_t, mode_t, useconds_t, uint;
typedef long off_t, time_t, clock_t, suseconds_t;
#include <bits/pthreadtypes.h>

/// <sys/time.h>
#include <sys/types.h>
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
struct itimerval { struct timeval it_interval, it_value; };
int gettimeofday( struct timeval * now, void * zone );

/// <sys/syscall.h>
#define SYS_futex 202

/// <unistd.h>
#include <stddef.h>
#include <sys/types.h>
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
ssize_t read( int descriptor, void * buffer, size_t size ), write( int descriptor, const void * buffer, size_t size );
off_t lseek( int descriptor, off_t offset, int origin );
int close( int descriptor ), dup( int descriptor ), dup2( int from, int to ), pipe( int descriptors[2] );
int isatty( int descriptor ), unlink( const char * path ), access( const char * path, int mode );
pid_t fork( void ), getpid( void ), getppid( void );
unsigned int sleep( unsigned int seconds ), alarm( unsigned int seconds );
int usleep( useconds_t microseconds ), pause( void );
long sysconf( int name ), syscall( long number, ... );
void _exit( int status );

/// <malloc.h>
#include <stdio.h>
void * calloc( size_t count, size_t size ), * realloc( void * storage, size_t size );
void * memalign( size_t alignment, size_t size ), * valloc( size_t size ), * pvalloc( size_t size );
size_t malloc_usable_size( void * storage );
void malloc_stats( void );

/// <bits/pthreadtypes.h>
typedef unsigned long pthread_t;
typedef unsigned int pthread_key_t;
typedef int pthread_once_t;
typedef union { long __opaque[7]; } pthread_attr_t;
typedef union { long __opaque[5]; } pthread_mutex_t;
typedef union { long __opaque[6]; } pthread_cond_t;
typedef union { int __opaque; } pthread_mutexattr_t;
typedef union { int __opaque; } pthread_condattr_t;

/// <pthread.h>
#include <time.h>
int pthread_create( pthread_t * id, const pthread_attr_t * attributes, void * (* start)( void * ), void * argument );
int pthread_join( pthread_t id, void ** result ), pthread_detach( pthread_t id );
pthread_t pthread_self( void );
void pthread_exit( void * result );
int pthread_mutex_init( pthread_mutex_t * lock, const pthread_mutexattr_t * attributes );
int pthread_mutex_lock( pthread_mutex_t * lock ), pthread_mutex_trylock( pthread_mutex_t * lock );
int pthread_mutex_unlock( pthread_mutex_t * lock ), pthread_mutex_destroy( pthread_mutex_t * lock );
int pthread_cond_init( pthread_cond_t * condition, const pthread_condattr_t * attributes );
int pthread_cond_wait( pthread_cond_t * condition, pthread_mutex_t * lock );
int pthread_cond_signal( pthread_cond_t * condition ), pthread_cond_broadcast( pthread_cond_t * condition );
int pthread_cond_destroy( pthread_cond_t * condition );

/// <linux/types.h>
typedef signed char __s8;
typedef unsigned char __u8;
typedef short __s16;
typedef unsigned short __u16;
typedef int __s32;
typedef unsigned int __u32;
typedef long long __s64;
typedef unsigned long long __u64;

/// <linux/futex.h>
#define FUTEX_WAIT 0
#define FUTEX_WAKE 1

/// <unwind.h>
typedef enum { _URC_NO_REASON, _URC_END_OF_STACK = 5 } _Unwind_Reason_Code;
typedef int _Unwind_Action;
typedef unsigned long _Unwind_Exception_Class;
struct _Unwind_Context;
struct _Unwind_Exception { _Unwind_Exception_Class exception_class; };
