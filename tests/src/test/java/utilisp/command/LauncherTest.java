package utilisp.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * When {@code ./utilisp} builds, and how it starts Java, in a project whose Maven and Java are
 * stand-ins.
 */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String SET_UP =
      """
      mkdir -p 'a project/lisp-repl/src/main' 'a project/lib' jdk/bin links
      cp "$ROOT/utilisp" 'a project'
      cp -R "$ROOT/lisp-repl/src/main/dist" 'a project/lisp-repl/src/main'
      touch 'a project/pom.xml' 'a project/lib/a.l'
      ln -s '../a project/utilisp' links/first
      ln -s "$PWD/links/first" second
      cat > jdk/bin/mvn <<'END'
      #!/bin/sh
      cat; echo noise; echo "$MAVEN_OPTS" >> ../builds
      [ -f ../slow ] && sleep 1
      [ -f ../broken ] && exit 1
      mkdir -p lisp-repl/target/quick/lib
      touch lisp-repl/target/quick/lib/other.jar lisp-repl/target/quick/utilisp.jar
      END
      cat > jdk/bin/java <<'END'
      #!/bin/sh
      [ -n "$OPTIONS" ] && echo "$@" > "$OPTIONS"
      while [ "$3" != utilisp.repl.Main ]; do shift || exit; done
      [ -f "$2" ] && shift 3 && printf '[%s]' "$@" && cat
      END
      chmod +x jdk/bin/*
      find 'a project' -exec touch -t 200001010000 {} +
      """;

  @TempDir Path folder;

  @BeforeEach
  void makeProject() throws Exception {
    assertThat(Outcome.ofShell(folder, "set -e\n" + SET_UP)).isEqualTo(Outcome.success(""));
  }

  private Outcome shell(String command) throws Exception {
    return Outcome.ofShell(folder, "JAVA_HOME=$PWD/jdk PATH=$PWD/jdk/bin:$PATH\n" + command);
  }

  private int builds() throws IOException {
    Path log = folder.resolve("builds");
    return Files.exists(log) ? Files.readAllLines(log).size() : 0;
  }

  @Test
  void aBuildLeavesInputAndOutputAlone() throws Exception {
    assertThat(shell("echo input | ./second 'a b' '' '*'").out()).isEqualTo("[a b][][*]input\n");
    assertThat(shell("cd 'a project' && sh utilisp x")).isEqualTo(Outcome.success("[x]"));
    assertThat(builds()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"touch 'a project/lib/a.l'", "rm 'a project/lib/a.l'"})
  void aChangeMakesItStale(String change) throws Exception {
    shell("./second; touch -t 200101010000 'a project/target/installed/stamp'; ./second");
    assertThat(builds()).isEqualTo(1);
    shell(change + "; ./second");
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void aClosedInputIsAnEmptyOne() throws Exception {
    assertThat(shell("./second >/dev/null 2>&1; ./second x <&-")).isEqualTo(Outcome.success("[x]"));
  }

  @Test
  void launchersThatStartTogetherBuildOnce() throws Exception {
    assertThat(shell("touch slow; ./second x & ./second x & ./second x; wait").out())
        .isEqualTo("[x][x][x]");
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void theLockOfADeadBuildIsBroken() throws Exception {
    String lock =
        "mkdir 'a project/target'; ln -s $(sh -c 'echo $$') 'a project/target/build.lock'";
    assertThat(shell(lock + "; ./second x").out()).isEqualTo("[x]");
  }

  @Test
  void aFailedBuildIsShownAndTriedAgain() throws Exception {
    Outcome outcome = shell("touch broken; ./second");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("noise", "the build failed");
    assertThat(shell("rm broken; ./second x").out()).isEqualTo("[x]");
  }

  @ParameterizedTest
  @CsvSource({"1.8.0_402, 8", "17.0.2, 17", "24, 24"})
  void anOlderJavaIsNamed(String release, int feature) throws Exception {
    Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"" + release + "\"\n");
    Outcome outcome = shell("./second x");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("Java 25 or later is needed", "is Java " + feature + ";");
    Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"26.0.1\"\n");
    assertThat(shell("./second x")).isEqualTo(Outcome.success("[x]"));
  }

  @Test
  void whatMavenHasJustBuiltIsUsed() throws Exception {
    String built =
        "(cd 'a project/lisp-repl'; mkdir -p target/lib; touch target/lib/a.jar"
            + " target/utilisp.jar)";
    assertThat(shell(built + "; ./second x")).isEqualTo(Outcome.success("[x]"));
    assertThat(builds()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "'', collector memory",
    "JAVA_TOOL_OPTIONS=-XX:+UseG1GC, memory",
    "_JAVA_OPTIONS=-XX:+UseGCOverheadLimit, collector memory",
    "JAVA_TOOL_OPTIONS=-Xmx64m, collector",
    "UTILISP_JAVA_OPTS=-XX:MaxRAMPercentage=10, collector",
    "JDK_JAVA_OPTIONS=@both, ''"
  })
  void ourChoicesYieldToTheUsers(String variable, String kept) throws Exception {
    Files.writeString(folder.resolve("both"), "# mine\n\"-XX:+UseZGC\" -Xmx1g\n");
    String clean =
        "unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS UTILISP_JAVA_OPTS MAVEN_OPTS; ";
    shell(clean + "OPTIONS=$PWD/options " + variable + " ./second");
    if (!kept.contains("collector")) {
      assertThat(folder.resolve("builds")).content().doesNotContain("GC");
    }
    String options = Files.readString(folder.resolve("options"));
    for (String file : List.of("collector", "memory")) {
      assertThat(options.contains(file + ".options")).as(file).isEqualTo(kept.contains(file));
    }
  }

  @Test
  void theJvmGetsHalfOfWhatUlimitLeaves() throws Exception {
    shell("./second; ulimit -v 4194304; OPTIONS=$PWD/options ./second");
    assertThat(folder.resolve("options")).content().contains("ErgoHeapSizeLimit=1835008k");
  }
}
