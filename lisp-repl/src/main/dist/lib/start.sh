# Starts the JVM on the jars in $_lib. Both launchers end by reading this file.
#
# Names start with _, since assigning to one that the user has exported would change it for the Lisp.

_least_java=25
refuse_java() {
  echo "utilisp: Java $_least_java or later is needed$1; set JAVA_HOME or the PATH" >&2
  exit 2
}

_java=${JAVA_HOME:+$JAVA_HOME/bin/}java
_java=$(command -v "$_java") || refuse_java ", and none was found"

# An older JVM would speak only of class file versions. This runs until the JVM has an archive.
check_version() {
  _program=$(readlink -f -- "$_java" 2>/dev/null)
  _version=$(sed -n 's/^JAVA_VERSION="\(1\.\)*\([0-9]*\).*/\2/p' "${_program%/bin/*}/release" 2>/dev/null)
  [ "${_version:-$_least_java}" -ge $_least_java ] || refuse_java ", and $_java is Java $_version"
}

# The JVM decodes arguments and file names by the locale. Programs get the user's own back.
_user_locale=${LC_ALL-}
export LC_ALL=C.UTF-8

# Were standard input closed, the first file that the JVM opens would be read in its place. One for
# reading keeps the place of a closed output, and still refuses to be written.
{ true 3<&0; } 2>/dev/null || exec </dev/null
{ true 3>&1; } 2>/dev/null || exec 1</dev/null

# Under ulimit -v or -d, the JVM's usual reservations would leave nothing for the Lisp: a gigabyte
# for classes, and 64 MB of malloc's for each thread. The figures are in KB.
_room=
_overhead=524288 # What the JVM itself takes of the addresses; of the data, the next figure.
for _limit in $(ulimit -v 2>/dev/null; ulimit -d 2>/dev/null); do
  case $_limit in
    *[!0-9]*) ;;
    *) [ -n "$_room" ] && [ "$_room" -lt $((_limit - _overhead)) ] || _room=$((_limit - _overhead)) ;;
  esac
  _overhead=131072
done
_thrift=
_heap_limit=
if [ -n "$_room" ]; then
  [ "$_room" -gt 65536 ] || _room=65536
  _thrift="-XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=64m -Dutilisp.addressSpace=$_room"
  [ "$_room" -gt 12582912 ] || _heap_limit=-XX:ErgoHeapSizeLimit=$((_room / 2))k
  if [ -z "${MALLOC_ARENA_MAX-}" ]; then
    export MALLOC_ARENA_MAX=1
    _thrift="$_thrift -Dutilisp.replaced.MALLOC_ARENA_MAX="
  fi
fi

# A class-data archive halves the start-up time, but fits only one JVM and one place. Beside each
# lies a key: a file that bears the date of that JVM, and names that place.
find_archive() {
  for _key in "$_lib"/class-data/*.key; do
    if [ -f "$_key" ] && ! [ "$_key" -nt "$_java" ] && ! [ "$_key" -ot "$_java" ] &&
      IFS= read -r _place <"$_key" && [ "$_place" = "$_lib" ]; then
      _archive=${_key%.key}.jsa
      return 0
    fi
  done 2>/dev/null
  return 1
}

# The key is written last, and even after a failure, which is thus not repeated. The archive serves
# every later run, so nothing that is peculiar to this one may shape it or make it fail.
make_archive() (
  [ -z "$_room" ] && mkdir -p "$_lib/class-data" || exit
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  _name=$_lib/class-data/$$
  trap 'rm -f "$_name.loaded" "$_name.list" "$_name.jsa"; exit 1' HUP INT TERM
  set -- "@$_lib/jvm.options" "@$_lib/collector.options" "@$_lib/memory.options" \
    "@$_lib/compiler.options" -cp "$_lib/utilisp.jar"
  # The @cp lines would have ASM's classes linked, which at their age keeps them out of the archive.
  "$_java" "$@" "-XX:DumpLoadedClassList=$_name.loaded" utilisp.repl.TrainingRun &&
    sed '/^@cp /d' "$_name.loaded" >"$_name.list" &&
    "$_java" "$@" -Xshare:dump "-XX:SharedClassListFile=$_name.list" \
      "-XX:SharedArchiveFile=$_name.jsa" || rm -f "$_name.jsa"
  rm -f "$_name.loaded"
  printf '%s\n' "$_lib" >"$_name.list" && touch -r "$_java" "$_name.list" && mv "$_name.list" "$_name.key"
)

_archive=
find_archive || {
  check_version
  [ -w "$_lib" ] && make_archive </dev/null >/dev/null 2>&1 && find_archive
}
[ -f "$_archive" ] || _archive=

set -f # Options are split into words, but they are not patterns.

# Our choice of the JVM's collector and of its heap's size yields to the user's, wherever it is made.
_collector=@$_lib/collector.options
_memory=@$_lib/memory.options
yield_to() {
  for _option; do
    _option=${_option#[\"\']}
    case ${_option%[\"\']} in
      -XX:+UseSerialGC | -XX:+Use*SystemGC) ;;
      -XX:[+-]Use*GC) _collector= ;;
      -Xmx* | -XX:MaxHeapSize=* | -XX:M??RAMPercentage=* | -XX:M??RAMFraction=*) _memory= _heap_limit= ;;
      @* | -XX:VMOptionsFile=*)
        _file=${_option#@}
        yield_to $(sed '/^[[:space:]]*[#@]/d; /VMOptionsFile/d' "${_file#-XX:VMOptionsFile=}" 2>/dev/null)
        ;;
    esac
  done
}
yield_to ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${UTILISP_JAVA_OPTS-} ${_JAVA_OPTIONS-}

_tuning=
case " $* " in *" --no-jit "*) _tuning=@$_lib/interpreter.options ;; esac
# The checker is done before HotSpot's second compiler could pay for itself.
case ${1-} in --check | check) [ "$1" = check ] && [ -f check ] || _tuning=-XX:TieredStopAtLevel=1 ;; esac

# With -jar the JVM would read the jar twice, which takes a twentieth of the start-up time.
exec "$_java" "@$_lib/jvm.options" ${_collector:+"$_collector"} ${_memory:+"$_memory"} $_heap_limit \
  $_thrift "@$_lib/compiler.options" ${_tuning:+"$_tuning"} ${_archive:+"-XX:SharedArchiveFile=$_archive"} \
  "-Dutilisp.replaced.LC_ALL=$_user_locale" ${UTILISP_JAVA_OPTS-} \
  -cp "$_lib/utilisp.jar" utilisp.repl.Main "$@"
