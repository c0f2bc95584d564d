# shellcheck shell=bash
# Finds Java and starts it with the flags that madgrav needs. Sourced by the launchers.

fail() {
  echo "madgrav: $1" >&2
  exit "${2:-2}"
}

# Sets java and java_version.
find_java() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" >/dev/null || fail "$java not found; install Java 17 or later, or set JAVA_HOME"
  java_version=$("$java" -XX:+UseSerialGC -Xmx16m -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
  [ "${java_version:-0}" -ge 17 ] || fail "$java is not Java 17 or later; set JAVA_HOME to one that is"
}

# launch CLASSPATH MAIN_CLASS ARGUMENT...
launch() {
  local classpath=$1
  shift
  local -a flags=(
    # Lets the kernels load the Vector API without the JDK's warning.
    --add-exports=java.base/jdk.internal.module=ALL-UNNAMED
    # The kernels check their own bounds, and lay their arrays out on cache lines.
    -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:ObjectAlignmentInBytes=64
    # Inlined into one another, vector loops can exhaust the compiler's budget, and then it boxes their vectors.
    -XX:CompileCommand=quiet
    '-XX:CompileCommand=dontinline,org.madgrav.kernels.conv.'{'Winograd*',ImageLayer,Pooling,VectorActivations,VectorWeightGradient}'::*'
    # Little is allocated, so a small young generation keeps memory flat.
    -XX:+UseSerialGC -Xms192m -Xmn48m -XX:MaxRAMPercentage=75
    -XX:-UsePerfData -Djava.awt.headless=true
  )
  [ "$java_version" -lt 22 ] || flags+=(--enable-native-access=ALL-UNNAMED)
  [ "$java_version" -lt 23 ] || flags+=(--sun-misc-unsafe-memory-access=allow)
  if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then
    flags+=(-Dmadgrav.terminal=true "-Dmadgrav.columns=$(tput cols 2>/dev/tty || echo 80)")
  fi
  # In the C locale, Java cannot open a file with an accent in its name.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;; esac
  local -a own
  read -ra own <<<"${MADGRAV_JAVA_OPTS:-}"
  exec "$java" "${flags[@]}" ${own[@]+"${own[@]}"} -cp "$classpath" "$@"
}
