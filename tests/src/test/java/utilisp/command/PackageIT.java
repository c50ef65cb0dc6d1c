package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import utilisp.core.toplevel.TopLevel;

/** The package and the launcher, once Maven has built them. */
@DisabledOnOs(OS.WINDOWS)
class PackageIT {
  private static final String NAME = TopLevel.VERSION.replace("UtiLisp/J ", "utilisp-");

  @TempDir Path folder;

  @Test
  void thePackageRunsWhereverItIsMoved() throws Exception {
    String commands =
        """
        set -e
        tar xzf "$ROOT/lisp-repl/target/NAME.tar.gz"
        find NAME ! -perm -o=r
        NAME/bin/utilisp -e "(sort '(2 1) 'lessp)"
        mv NAME 'another place'
        chmod -R a-w 'another place'
        ln -s 'another place/bin/utilisp' link
        ./link -e "(progn (require 'common) (if t 'yes 'no))"
        chmod -R u+w 'another place'
        """;
    assertThat(Outcome.ofShell(folder, commands.replace("NAME", NAME)))
        .isEqualTo(Outcome.success("(1 2)\nyes\n"));
  }

  @Test
  void theNoticeNamesEveryLibrary() throws IOException {
    try (ZipFile zip =
        new ZipFile(Outcome.ROOT.resolve("lisp-repl/target/" + NAME + ".zip").toFile())) {
      String notice =
          new String(zip.getInputStream(zip.getEntry(NAME + "/NOTICE.txt")).readAllBytes(), UTF_8);
      List<String> names = zip.stream().map(ZipEntry::getName).toList();
      assertThat(names).contains(NAME + "/bin/utilisp.cmd", NAME + "/lib/utilisp.jar");
      assertThat(
              names.stream()
                  .filter(name -> name.endsWith(".jar") && !name.matches(".*/lib/(uti)?lisp.*")))
          .isNotEmpty()
          .allMatch(name -> notice.contains(name.replaceAll(".*/|-[0-9].*", "")));
    }
  }

  @Test
  void theLauncherWorksInAnyLocaleAndOnAClosedPipe() throws Exception {
    String commands =
        """
        name=$(printf 'caf\\303\\251.l')
        echo '(print argv) (print (getenv "LC_ALL"))' > "$name"
        LC_ALL=C "$ROOT/utilisp" "$name" "$name"
        echo '(print 0)' > .utilisprc
        echo '(loop (print 1))' | HOME=$PWD "$ROOT/utilisp" | head -1
        """;
    assertThat(Outcome.ofShell(folder, commands))
        .isEqualTo(Outcome.success("(\"café.l\")\n\"C\"\n1\n"));
  }

  @Test
  void theLaunchersLeaveTheUsersVariablesAlone() throws Exception {
    String commands =
        """
        set -e
        tar xzf "$ROOT/lisp-repl/target/NAME.tar.gz"
        export root=a lib=b java=c memory=d version=e bin=f
        for launcher in "$ROOT/utilisp" NAME/bin/utilisp; do
          "$launcher" -e "(mapcar '(root lib java memory version bin) 'getenv)" | tr -d '"'
        done
        """;
    assertThat(Outcome.ofShell(folder, commands.replace("NAME", NAME)))
        .isEqualTo(Outcome.success("(a b c d e f)\n".repeat(2)));
  }

  @Test
  void theJarsWorkOnTheModulePath() throws Exception {
    String commands =
        """
        set -e
        tar xzf "$ROOT/lisp-repl/target/NAME.tar.gz"
        mkdir app
        echo 'module app { requires lisp.core; }' > module-info.java
        echo 'package app; public class M { public static void main(String[] a) throws Exception {
          System.out.println(new javax.script.ScriptEngineManager().getEngineByName("utilisp")
              .eval("(defun f (o l) (object-set o (car l) (cadr l)) (+ (object-get o (quote n)) (fix (*$ 2.0 (vref (vector 1 0.5) 0)))))"
                  + "(compile f) (f (object) (quote (n 0)))")); } }' > app/M.java
        "$JAVA_HOME/bin/javac" -d out -p NAME/lib module-info.java app/M.java
        "$JAVA_HOME/bin/java" -p NAME/lib:out -m app/app.M
        "$JAVA_HOME/bin/java" -p NAME/lib -m utilisp -e 2
        """;
    assertThat(Outcome.ofShell(folder, commands.replace("NAME", NAME)))
        .isEqualTo(Outcome.success("1\n2\n"));
  }
}
