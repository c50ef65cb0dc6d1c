# Starts the JVM on the jars in $lib. Both launchers end by reading this file.

least_java=25
refuse_java() {
  echo "utilisp: Java $least_java or later is needed$1; set JAVA_HOME or the PATH" >&2
  exit 2
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || refuse_java ", and none was found"

# An older JVM would speak only of class file versions. One that has an archive has passed this.
check_version() {
  program=$(readlink -f -- "$java" 2>/dev/null)
  version=$(sed -n 's/^JAVA_VERSION="\(1\.\)*\([0-9]*\).*/\2/p' "${program%/bin/*}/release" 2>/dev/null)
  [ "${version:-$least_java}" -ge $least_java ] || refuse_java ", and $java is Java $version"
}

# The JVM decodes arguments and file names by the locale. Programs get the user's own back.
user_locale=${LC_ALL-}
export LC_ALL=C.UTF-8

# Were standard input closed, the first file that the JVM opens would be read in its place. One for
# reading keeps the place of a closed output, and still refuses to be written.
{ true 3<&0; } 2>/dev/null || exec </dev/null
{ true 3>&1; } 2>/dev/null || exec 1</dev/null

# Under ulimit -v or -d, the JVM's usual reservations would leave nothing for the Lisp: a gigabyte
# for classes, and 64 MB of malloc's for each thread. The figures are in KB.
room=
overhead=524288 # What the JVM itself takes of the addresses; of the data, the next figure.
for limit in $(ulimit -v 2>/dev/null; ulimit -d 2>/dev/null); do
  case $limit in
    *[!0-9]*) ;;
    *) [ -n "$room" ] && [ "$room" -lt $((limit - overhead)) ] || room=$((limit - overhead)) ;;
  esac
  overhead=131072
done
thrift=
heap_limit=
if [ -n "$room" ]; then
  [ "$room" -gt 65536 ] || room=65536
  thrift="-XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=64m -Dutilisp.addressSpace=$room"
  [ "$room" -gt 12582912 ] || heap_limit=-XX:ErgoHeapSizeLimit=$((room / 2))k
  if [ -z "${MALLOC_ARENA_MAX-}" ]; then
    export MALLOC_ARENA_MAX=1
    thrift="$thrift -Dutilisp.replaced.MALLOC_ARENA_MAX="
  fi
fi

# A class-data archive halves the start-up time, but fits only one JVM and one place. Beside each
# lies a key: a file that bears the date of that JVM, and names that place.
find_archive() {
  for key in "$lib"/class-data/*.key; do
    if [ -f "$key" ] && ! [ "$key" -nt "$java" ] && ! [ "$key" -ot "$java" ] &&
      IFS= read -r place <"$key" && [ "$place" = "$lib" ]; then
      archive=${key%.key}.jsa
      return 0
    fi
  done 2>/dev/null
  return 1
}

# The key is written last, and even after a failure, which is thus not repeated. The archive serves
# every later run, so nothing that is peculiar to this one may shape it or make it fail.
make_archive() (
  [ -z "$room" ] && mkdir -p "$lib/class-data" || exit
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  name=$lib/class-data/$$
  trap 'rm -f "$name.loaded" "$name.list" "$name.jsa"; exit 1' HUP INT TERM
  set -- "@$lib/jvm.options" "@$lib/collector.options" "@$lib/memory.options" \
    "@$lib/compiler.options" -cp "$lib/utilisp.jar"
  # The @cp lines would have ASM's classes linked, which at their age keeps them out of the archive.
  "$java" "$@" "-XX:DumpLoadedClassList=$name.loaded" utilisp.repl.TrainingRun &&
    sed '/^@cp /d' "$name.loaded" >"$name.list" &&
    "$java" "$@" -Xshare:dump "-XX:SharedClassListFile=$name.list" \
      "-XX:SharedArchiveFile=$name.jsa" || rm -f "$name.jsa"
  rm -f "$name.loaded"
  printf '%s\n' "$lib" >"$name.list" && touch -r "$java" "$name.list" && mv "$name.list" "$name.key"
)

archive=
find_archive || {
  check_version
  [ -w "$lib" ] && make_archive </dev/null >/dev/null 2>&1 && find_archive
}
[ -f "$archive" ] || archive=

set -f # Options are split into words, but they are not patterns.

# Our choice of the JVM's collector and of its heap's size yields to the user's, wherever it is made.
collector=@$lib/collector.options
memory=@$lib/memory.options
yield_to() {
  for option; do
    option=${option#[\"\']}
    case ${option%[\"\']} in
      -XX:+UseSerialGC | -XX:+Use*SystemGC) ;;
      -XX:[+-]Use*GC) collector= ;;
      -Xmx* | -XX:MaxHeapSize=* | -XX:M??RAMPercentage=* | -XX:M??RAMFraction=*) memory= heap_limit= ;;
      @* | -XX:VMOptionsFile=*)
        file=${option#@}
        yield_to $(sed '/^[[:space:]]*[#@]/d; /VMOptionsFile/d' "${file#-XX:VMOptionsFile=}" 2>/dev/null)
        ;;
    esac
  done
}
yield_to ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${UTILISP_JAVA_OPTS-} ${_JAVA_OPTIONS-}

tuning=
case " $* " in *" --no-jit "*) tuning=@$lib/interpreter.options ;; esac
# The checker is done before HotSpot's second compiler could pay for itself.
case ${1-} in --check | check) [ "$1" = check ] && [ -f check ] || tuning=-XX:TieredStopAtLevel=1 ;; esac

# With -jar the JVM would read the jar twice, which takes a twentieth of the start-up time.
exec "$java" "@$lib/jvm.options" ${collector:+"$collector"} ${memory:+"$memory"} $heap_limit \
  $thrift "@$lib/compiler.options" ${tuning:+"$tuning"} ${archive:+"-XX:SharedArchiveFile=$archive"} \
  "-Dutilisp.replaced.LC_ALL=$user_locale" ${UTILISP_JAVA_OPTS-} \
  -cp "$lib/utilisp.jar" utilisp.repl.Main "$@"
