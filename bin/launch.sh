# shellcheck shell=bash
# Finds Java and starts it with the flags that madgrav needs. Sourced by the launchers.
# All our scripts must run in the bash 3.2 of macOS, which mishandles brace expansion when it declares an array.

fail() {
  echo "madgrav: $1" >&2
  exit "${2:-2}"
}

# resolve PATH: sets resolved to the file that a chain of links leads to.
resolve() {
  local target
  resolved=$1
  while [ -L "$resolved" ]; do
    target=$(readlink "$resolved")
    case $target in
      /*) resolved=$target ;;
      *) resolved=${resolved%/*}/$target ;;
    esac
  done
}

# Sets java and java_version, and java_home where the installation describes itself.
find_java() {
  local found line said
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  found=$(command -v "$java") || fail "$java not found; install Java 17 or later, or set JAVA_HOME"
  resolve "$found"
  java_home=${resolved%/bin/java} java_version=''
  if [ -r "$java_home/release" ]; then
    while read -r line; do
      case $line in JAVA_VERSION=\"*) line=${line#*\"} java_version=${line%%[!0-9]*} ;; esac
    done <"$java_home/release"
  fi
  if [ -z "$java_version" ]; then
    java_home=''
    limit_flags
    said=$("$java" ${limits[@]+"${limits[@]}"} -Xmx16m -version 2>&1) || fail "$java does not start: ${said%%$'\n'*}"
    java_version=$(sed -n 's/.* version "\([0-9]*\).*/\1/p' <<<"$said")
  fi
  [ "${java_version:-0}" -ge 17 ] || fail "$java is not Java 17 or later; set JAVA_HOME to one that is"
}

# Sets limits to the flags with which Java fits under "ulimit -v", where it would reserve far more than it uses.
limit_flags() {
  local kb spare_mb=900 least_mb=1200
  limits=()
  kb=$(ulimit -v)
  [ "$kb" != unlimited ] || return 0
  limit_mb=$((kb / 1024))
  [ "$limit_mb" -ge $least_mb ] ||
    fail "ulimit -v allows $limit_mb MB of address space, and Java needs $least_mb MB; raise it, or limit resident memory instead"
  # Or the C library would reserve 64 MB for each thread.
  export MALLOC_ARENA_MAX=2
  # This caps the memory of which the heap takes its share, so -Xmx still wins.
  limits=(-XX:CompressedClassSpaceSize=96m -XX:ReservedCodeCacheSize=96m)
  [ $((limit_mb - spare_mb)) -ge "$(memory_mb)" ] || limits+=("-XX:MaxRAM=$((limit_mb - spare_mb))m")
}

# Prints the memory that this host, or the container, has.
memory_mb() {
  local bytes=$(($(getconf _PHYS_PAGES 2>/dev/null || echo 1000000000) * $(getconf PAGESIZE))) file most
  for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    most=$(cat "$file" 2>/dev/null) || continue
    [ "$most" = max ] || [ "$most" -ge $bytes ] || bytes=$most
  done
  echo $((bytes / 1048576))
}

# collector_flags ARGUMENT...: sets collector to suit the threads that the arguments ask for.
collector_flags() {
  local word before='' named='' assigned='' young_mb=48 threads cores
  for word in ${1+"$@"}; do
    case "$before $word" in
      '--threads '*) named=$word ;;
      *' --threads='*) named=${word#*=} ;;
      '--set threads='* | *' --set=threads='*) assigned=${word##*=} ;;
    esac
    before=$word
  done
  threads=${named:-$assigned}
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  case $threads in '' | *[!0-9]* | 0* | ?????*) threads=$cores ;; esac
  # Little is allocated, so a small young generation keeps memory flat. It grows with the threads that fill it.
  if [ "$threads" -eq 1 ]; then
    collector=(-XX:+UseSerialGC)
  else
    [ "$threads" -le 8 ] || threads=8
    young_mb=$((32 * threads + 32))
    # Its threads spin while they wait for one another, so there must be a core for each.
    collector=(-XX:+UseParallelGC "-XX:ParallelGCThreads=$((threads < cores ? threads : cores))")
  fi
  local options="${MADGRAV_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
  local small_heap='-Xmx[0-9]{1,3}[mM]'
  if [[ $options =~ $small_heap ]] || [ "${limit_mb:-2500}" -lt 2500 ]; then
    collector+=(-Xmn48m)
  else
    collector+=("-Xms$((144 + young_mb))m" "-Xmn${young_mb}m")
  fi
  # Java refuses to start with two collectors.
  local named_one='-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC'
  if [[ $options =~ $named_one ]]; then
    collector=()
  fi
}

# Sets flags to those that every start has.
common_flags() {
  local class
  # This lets the kernels load the Vector API without a warning from the JDK.
  flags=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED)
  # The kernels check their own bounds, and lay their arrays out on cache lines.
  flags+=(-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:ObjectAlignmentInBytes=64)
  # Inlined into one another, vector loops can exhaust the budget of the compiler, and then it boxes their vectors.
  flags+=(-XX:CompileCommand=quiet)
  for class in 'conv.Winograd*' conv.ImageLayer conv.Pooling conv.VectorActivations conv.VectorWeightGradient \
    signal.VectorBandEnergy signal.VectorBankScan signal.LaneFft signal.VectorSlidingProjection signal.VectorWideFft; do
    flags+=("-XX:CompileCommand=dontinline,org.madgrav.kernels.$class::*")
  done
  flags+=(-XX:MaxRAMPercentage=75 -XX:-UsePerfData -Djava.awt.headless=true)
  [ "$java_version" -lt 22 ] || flags+=(--enable-native-access=ALL-UNNAMED)
  [ "$java_version" -lt 23 ] || flags+=(--sun-misc-unsafe-memory-access=allow)
}

# launch CLASSPATH MAIN_CLASS ARGUMENT...: uses the class archive that the variable archive names, if there is one.
launch() {
  local classpath=$1 own said
  shift
  common_flags
  limit_flags
  collector_flags "$@"
  flags+=(${collector[@]+"${collector[@]}"} ${limits[@]+"${limits[@]}"})
  # Java passes over an archive that does not fit, and would say so among our results.
  [ ! -f "${archive:-}" ] || flags+=("-XX:SharedArchiveFile=$archive" -Xlog:disable)
  if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then
    flags+=(-Dmadgrav.terminal=true "-Dmadgrav.columns=$(tput cols 2>/dev/tty || echo 80)")
  fi
  # In the C locale, Java cannot open a file with an accent in its name.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;; esac
  read -ra own <<<"${MADGRAV_JAVA_OPTS:-}"
  flags+=(${own[@]+"${own[@]}"})
  if [ -n "${limits:-}" ] && ! said=$("$java" "${flags[@]}" -XX:ErrorFile=/dev/null -version 2>&1); then
    said=$(grep -v '^\(Error occurred\|Picked up\|#$\|$\)' <<<"$said" | sed -n 1p)
    fail "Java does not start in the $limit_mb MB that ulimit -v allows ($said); raise it, or ask for less in MADGRAV_JAVA_OPTS"
  fi
  exec "$java" "${flags[@]}" -cp "$classpath" "$@"
}
