# Starts the JVM on the jars in $lib. Both launchers end by reading this file.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || {
  echo "utilisp: Java 17 or later is needed; put java on the PATH, or set JAVA_HOME" >&2
  exit 2
}

# The JVM decodes arguments and file names by the locale. Programs get the user's own back.
user_locale=${LC_ALL-}
export LC_ALL=C.UTF-8

# Were standard input closed, the first file that the JVM opens would be read in its place.
{ true 3<&0; } 2>/dev/null || exec </dev/null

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

# The key is written last, and even after a failure, which is thus not repeated.
make_archive() {
  mkdir -p "$lib/class-data" || return
  name=$lib/class-data/$$
  "$java" "@$lib/jvm.options" "@$lib/compiler.options" "-XX:DumpLoadedClassList=$name.list" \
    -cp "$lib/utilisp.jar" utilisp.repl.Rehearsal &&
    "$java" "@$lib/jvm.options" "@$lib/compiler.options" -Xshare:dump "-XX:SharedClassListFile=$name.list" \
      "-XX:SharedArchiveFile=$name.jsa" -cp "$lib/utilisp.jar" || rm -f "$name.jsa"
  printf '%s\n' "$lib" >"$name.list" && touch -r "$java" "$name.list" && mv "$name.list" "$name.key"
}

archive=
find_archive || { [ -w "$lib" ] && make_archive </dev/null >/dev/null 2>&1 && find_archive; }
[ -f "$archive" ] || archive=

tuning=
case " $* " in *" --no-jit "*) tuning=@$lib/interpreter.options ;; esac

set -f # UTILISP_JAVA_OPTS is split into words, but they are not patterns.
exec "$java" "@$lib/jvm.options" "@$lib/compiler.options" ${tuning:+"$tuning"} \
  ${archive:+"-XX:SharedArchiveFile=$archive"} \
  "-Dutilisp.lcAll=$user_locale" ${UTILISP_JAVA_OPTS-} -jar "$lib/utilisp.jar" "$@"
