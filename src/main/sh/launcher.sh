#!/bin/sh
# Bitspike: this script starts Java on the jar that follows it in the same file.
java=java
if [ -n "${JAVA_HOME:-}" ] && [ -x "$JAVA_HOME/bin/java" ]; then
  java=$JAVA_HOME/bin/java
elif ! command -v java >/dev/null 2>&1; then
  echo "bitspike: no Java found. Install JDK 17 or later, and put java on PATH or set JAVA_HOME." >&2
  exit 3
fi
terminal=false colour=false
[ -t 2 ] && terminal=true
[ -t 1 ] && [ "${TERM:-dumb}" != dumb ] && colour=true
# In the C locale Java cannot open a file whose name is not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
# On JDK 17 the vector kernels inline so many shared methods that their traps add up past the default limit,
# and the integer kernel then boxes its vectors whenever the float one runs beside it.
# shellcheck disable=SC2086 # BITSPIKE_OPTS holds several words.
exec "$java" -XX:+UseSerialGC -XX:MaxRAMPercentage=75 -Xmn64m -XX:-UsePerfData \
  --add-exports java.base/jdk.internal.module=ALL-UNNAMED -Dbitspike.vector=true \
  -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:PerMethodTrapLimit=100000 \
  -Dbitspike.terminal=$terminal -Dbitspike.colour=$colour ${BITSPIKE_OPTS:-} -jar "$0" "$@"
