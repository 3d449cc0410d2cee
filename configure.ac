AC_PREREQ([2.69])
AC_INIT([pced], [0.1.0])
AC_CONFIG_SRCDIR([base/arena.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Werror])
AM_SILENT_RULES([yes])

AC_PROG_CC
dnl Only the benchmark, for Boost, needs C++.
: "${CXXFLAGS=-O3}"
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB

PKG_CHECK_MODULES([EXPAT], [expat >= 2.4])
PKG_CHECK_MODULES([LIBCBOR], [libcbor >= 0.8])
PKG_CHECK_MODULES([LIBEVENT], [libevent >= 2.1])
PKG_CHECK_MODULES([LIBYANG], [libyang >= 2.1])
PKG_CHECK_MODULES([OPENSSL], [openssl >= 3.0 libevent_openssl >= 2.1])
PKG_CHECK_MODULES([SQLITE], [sqlite3 >= 3.37])
PKG_CHECK_MODULES([YAJL], [yajl >= 2.1])
PKG_CHECK_MODULES([ZLIB], [zlib >= 1.2])

dnl PCED_TRY_FLAGS(VARIABLE, FLAGS): append those of FLAGS that the toolchain takes.
AC_DEFUN([PCED_TRY_FLAGS], [
for flag in $2; do
	saved_CFLAGS=$CFLAGS
	CFLAGS="$CFLAGS -Werror $flag"
	AC_MSG_CHECKING([whether $CC takes $flag])
	AC_LINK_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])],
		[AC_MSG_RESULT([yes]); $1="$$1 $flag"], [AC_MSG_RESULT([no])])
	CFLAGS=$saved_CFLAGS
done])

PCED_TRY_FLAGS([HARDEN_CFLAGS],
	[-fPIE -fstack-protector-strong -fstack-clash-protection -fcf-protection])
PCED_TRY_FLAGS([HARDEN_LDFLAGS], [-pie -Wl,-z,relro,-z,now,-z,noexecstack -Wl,--as-needed])

AC_ARG_ENABLE([sanitizers],
	[AS_HELP_STRING([--enable-sanitizers@<:@=LIST@:>@],
		[build with -fsanitize=LIST (address,undefined)])],
	[], [enable_sanitizers=no])
AS_CASE([$enable_sanitizers], [yes], [enable_sanitizers=address,undefined])
AS_IF([test "$enable_sanitizers" = no],
	[PCED_TRY_FLAGS([HARDEN_CFLAGS], [-Wp,-U_FORTIFY_SOURCE,-D_FORTIFY_SOURCE=2])],
	[HARDEN_CFLAGS="$HARDEN_CFLAGS -fsanitize=$enable_sanitizers -fno-sanitize-recover=all"
	 HARDEN_CFLAGS="$HARDEN_CFLAGS -fno-omit-frame-pointer"])

AC_ARG_ENABLE([werror],
	[AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])

AC_SUBST([HARDEN_CFLAGS])
AC_SUBST([HARDEN_LDFLAGS])
AC_SUBST([WERROR])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
