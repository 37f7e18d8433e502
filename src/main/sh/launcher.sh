#!/bin/sh
# Bitspike: this script starts Java on the jar that follows it in the same file.
if [ -n "${JAVA_HOME:-}" ] && [ -x "$JAVA_HOME/bin/java" ]; then
  java=$JAVA_HOME/bin/java
elif ! java=$(command -v java); then
  echo "bitspike: no Java found. Install JDK 17 or later, and put java on PATH or set JAVA_HOME." >&2
  exit 3
fi
self=$0
[ -L "$self" ] && self=$(readlink -f "$self" 2>/dev/null || echo "$0")
terminal=false colour=false
[ -t 2 ] && terminal=true
[ -t 1 ] && [ "${TERM:-dumb}" != dumb ] && colour=true
# In the C locale Java cannot open a file whose name is not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

# No option changes a result.
# - A step allocates next to nothing, so the simplest collector is the quickest.
# - Java's own warnings would land in the output of --json -, so they go to standard error.
# - The program loads the Vector API itself, since --add-modules prints a warning.
# - The arrays are padded to whole vectors, so the loops need no bounds checks.
# - Without the trap limit and the cleanup, a loop on JDK 17 can box its vectors, and run four or more times slower.
# - The Vector API is slow until it is compiled, so the loops are compiled early, and first.
set -f # The options hold patterns that are Java's, not the shell's.
options="-XX:+UseSerialGC -XX:MaxRAMPercentage=75 -Xmn64m -XX:-UsePerfData -Xlog:disable -Xlog:all=warning,cds*=off:stderr
  --add-exports java.base/jdk.internal.module=ALL-UNNAMED -Dbitspike.vector=true
  -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:PerMethodTrapLimit=100000
  -XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,*Loop+*::*,0.005
  -XX:CompileCommand=BackgroundCompilation,*Loop+*::*,false -XX:Tier3DelayOn=1000
  -XX:+UnlockDiagnosticVMOptions -XX:CompileCommand=IncrementalInlineForceCleanup,*GeneratedExactLoop+*::run
  -Dbitspike.terminal=$terminal -Dbitspike.colour=$colour ${BITSPIKE_OPTS:-}"

# These run much code for a short time, and the compiler's work would take as long as their own.
case ${1:-} in run | quantize | signoff | compare) options="-XX:FreqInlineSize=50 -XX:InlineSmallCode=400 $options" ;; esac

# Large networks miss fewer pages with this. It is asked for only where it is on offer, since Java warns otherwise.
if read -r pages 2>/dev/null </sys/kernel/mm/transparent_hugepage/enabled; then
  case $pages in *"[madvise]"*) options="-XX:+UseTransparentHugePages $options" ;; esac
fi

# The archive of classes serves only this file, and only the Java that the link beside it names.
if [ "$*" = --prepare ]; then
  scratch=$(mktemp -d) || exit 3
  trap 'rm -rf "$scratch"' EXIT
  # -Xint, because JDK 17 never compiles a method that was waiting for the compiler when it was archived.
  "$java" $options -Xint "-XX:ArchiveClassesAtExit=$scratch/classes" -cp "$self" dev.bitspike.internal.cli.ClassArchiveRun "$scratch/work" &&
    rm -f "$self.jsa-java" && mv -f "$scratch/classes" "$self.jsa" && ln -s "$java" "$self.jsa-java" && exit 0
  echo "bitspike: cannot write $self.jsa. Bitspike works without it, and starts more slowly." >&2
  exit 3
elif [ "$self.jsa-java" -ef "$java" ] && ! [ "$self" -nt "$self.jsa" ]; then
  exec "$java" "-XX:SharedArchiveFile=$self.jsa" $options -jar "$self" "$@"
fi
exec "$java" $options -jar "$self" "$@"
