# shellcheck shell=bash
# Keeps an archive of the classes that a search loads, already parsed and checked, which makes every start cheaper.
# Java's own archive does not fit our object alignment. Sourced by the launcher, after launch.sh.

# find_archive JARS [FOLDER]: sets archive to the file for this Java and these jars, which may not exist yet.
find_archive() {
  local folder=${2:-${XDG_CACHE_HOME:-${HOME:-/dev/null}/.cache}/madgrav/classes} key
  archive=''
  [ -n "$java_home" ] && [ "${MADGRAV_CLASS_ARCHIVE:-}" != off ] || return 0
  key=$(LC_ALL=C TZ=UTC ls -lLn "$java_home/lib/modules" "$java_home/release" "$1"/*.jar 2>/dev/null | cksum) || return 0
  archive=$folder/${key%% *}.jsa
}

# Makes the folder $archive.work, unless there is an archive, another start is making it, or that failed in the last day.
claim_archive() {
  [ -n "$archive" ] && [ ! -f "$archive" ] && [ "$(ulimit -v)" = unlimited ] || return 1
  mkdir -p "${archive%/*}" 2>/dev/null || return 1
  find "${archive%/*}" -maxdepth 1 \( -name '*.jsa.work' -mtime +0 -o -name '*.jsa' -atime +30 -mtime +30 \) \
    -exec rm -rf {} + 2>/dev/null
  mkdir "$archive.work" 2>/dev/null || return 1
  # Another start may have finished it meanwhile.
  [ ! -f "$archive" ] || ! rmdir "$archive.work"
}

# make_archive JARS: lists the classes of a small search, and archives them. The file appears whole or not at all.
make_archive() (
  local main=org.madgrav.cli.Main
  case $archive in /*) ;; *) archive=$PWD/$archive ;; esac
  cd "$archive.work" || exit
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  common_flags
  flags+=(-XX:+UseSerialGC -cp "$1/*")
  java=$java_home/bin/java
  "$java" "${flags[@]}" $main simulate --duration 32 --signals 1 --snr 30 --threads 1 --out data &&
    "$java" "${flags[@]}" -XX:DumpLoadedClassList=list $main search --h1 data/H1 --l1 data/L1 --threads 1 --out run &&
    "$java" "${flags[@]}" -Xshare:dump -XX:SharedClassListFile=list -XX:SharedArchiveFile=new &&
    mv -f new "$archive" &&
    rm -rf "$archive.work"
) </dev/null >"$archive.work/log" 2>&1
