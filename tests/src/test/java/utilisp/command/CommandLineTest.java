package utilisp.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static utilisp.command.Outcome.success;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.vm.Host;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.Word;
import utilisp.repl.Complaints;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.VmFactory;

/** The ways to call the command, its options and its exit statuses. */
class CommandLineTest {
  @TempDir Path folder;

  private Outcome run(String... arguments) {
    return Outcome.of(folder, "", arguments);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  @Test
  void eachFormIsPrintedWhole() {
    assertThat(run("-e", "'(((((a)))) 2 3 4 5 6 7 8 9 10 11)", "-e", "printlength"))
        .isEqualTo(success("(((((a)))) 2 3 4 5 6 7 8 9 10 11)\n10\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"quoted\"", "-5", "\"a=b\"", "\"--help\"", "\"日本語\""})
  void aFormIsNeverTakenForAnOption(String form) {
    assertThat(run("-e", form)).isEqualTo(success(form + "\n"));
  }

  @Test
  void aPipeHasOnlyValues() {
    assertThat(Outcome.of(folder, "(+ 1\n2) (list ? ?)\n'last"))
        .isEqualTo(success("3\n(3 3)\nlast\n"));
  }

  @Test
  void everythingAfterTheScriptIsTheScripts() throws IOException {
    write("s.l", "#!/usr/bin/env utilisp\n(print argv) (print argc) (print (cdr (argv)))");
    assertThat(run("--gc-stress", "s.l", "--help", "-e", "test"))
        .isEqualTo(
            success(
                """
                ("--help" "-e" "test")
                3
                ("--gc-stress" "s.l" "--help" "-e" "test")
                """));
  }

  @Test
  void aScriptIsAFilter() throws IOException {
    write("s.l", "(loop (print (string-length (readline))))");
    assertThat(Outcome.of(folder, "a\nbcd\n", "s.l")).isEqualTo(success("1\n3\n"));
  }

  @Test
  void theOriginalsFlagsKeepTheirMeaning() throws IOException {
    write("test", "(print (list argv extendheap-ratio (heapsizeK)))");
    assertThat(
            run("-n -h 2048 -p 50 -gctype 0 -ls 9 -bs 9 -cs 9 -es 9 -m 9 -M -F test -x".split(" ")))
        .isEqualTo(success("((\"-x\") 50 2048)\n"));
    assertThat(run("-E", "(print argv) 'silent", "-n", "b")).isEqualTo(success("(\"-n\" \"b\")\n"));
    assertThat(run("-h")).isEqualTo(run("--help"));
  }

  @ParameterizedTest
  @CsvSource({
    "'', utilisp morris",
    "--heap fusuma, fusuma fusuma",
    "--gc cheney, utilisp cheney",
    "-gctype 0, utilisp cheney",
    "--gc=baker, fusuma baker",
    "--heap fusuma --gc cheney, fusuma cheney",
    "--gc baker --gc morris, utilisp morris"
  })
  void optionsPickThePair(String options, String pair) {
    Invocation invocation = new Invocation(List.of(options.split(" ")));
    assertThat(invocation.collector()).hasToString(pair);
  }

  @Test
  void everyListedPairRunsInThePapersHeap() {
    List<String> lines = run("--list-gc").out().lines().toList();
    assertThat(lines).hasSameSizeAs(CollectorKind.values());
    for (String line : lines) {
      String[] words = line.split(" +");
      String options = "--heap %s --gc %s --heap-size 512k --max-heap 512K --gc-verify --no-jit";
      assertThat(
              Outcome.of(
                  folder, "(gc) (heapsizeK)", options.formatted(words[0], words[1]).split(" ")))
          .isEqualTo(success("nil\n512\n"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--gc-stres | did you mean --gc-stress?",
        "-x | unknown option -x",
        "-e | -e needs a value",
        "--no-jit=1 | --no-jit takes no value",
        "--gc-stress=0 | from 1 to",
        "--gc-stress=x | not 'x'",
        "--gc all | no collector 'all'",
        "--heap utilisp --gc baker | choose from morris, cheney",
        "--heap big | unknown heap 'big'",
        "--mark fast | unknown marker 'fast'",
        "--gc cheney --mark stack | does not mark",
        "--max-heap 2g | from 16k to 1g",
        "--max-heap 99999999999999999g | from 16k to 1g",
        "--max-heap=b | from 16k to 1g",
        "--max-heap 16k | cannot hold the system",
        "--heap-size 2m --max-heap 1m | larger than --max-heap",
        "--stack-size -1 | from 16k to 256m",
        "--encoding klingon | unknown encoding",
        "-gctype 2 | from 0 to 1",
        "-e 1 -E 2 | do not go together",
        "--image missing.image | missing.image",
        "missing.l | cannot read missing.l: no such file",
        ". | cannot read ."
      })
  void aWrongCallSaysWhy(String words, String message) {
    Outcome outcome = run(words.split(" "));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("utilisp: ").contains(message).hasLineCount(1);
  }

  @Test
  void theLargestStackCanBeHad() {
    assertThat(run("--stack-size", "256m", "-e", "1")).isEqualTo(success("1\n"));
  }

  @Test
  void quitGivesItsStatusAndLosesNoOutput() throws IOException {
    assertThat(run("-e", "(progn (tyo 65 (outopen (stream \"f\"))) (tyo 66) (quit 7))"))
        .isEqualTo(new Outcome(7, "B", ""));
    assertThat(Files.readString(folder.resolve("f"))).isEqualTo("A");
    assertThat(run("-e", "(abend)").status()).isEqualTo(1);
  }

  @Test
  void theVersionIsTheProjects() throws IOException {
    String number = run("--version").out().strip().replace("UtiLisp/J ", "");
    assertThat(Files.readString(Outcome.ROOT.resolve("pom.xml")))
        .contains("utilisp-parent</artifactId>\n  <version>" + number + "</version>");
  }

  @Test
  void theManualHasEveryOptionOfTheHelp() throws IOException {
    StringBuilder manual = new StringBuilder();
    try (Stream<Path> pages = Files.list(Outcome.ROOT.resolve("docs"))) {
      for (Path page : pages.filter(file -> file.toString().endsWith(".md")).toList()) {
        manual.append(Files.readString(page));
      }
    }
    for (Flag flag : Flag.values()) {
      String mention = flag.toString().startsWith("--") ? flag.toString() : "`" + flag;
      assertThat(manual.indexOf(mention)).as(mention).isNotNegative();
    }
  }

  @Test
  void aBrokenHeapHasItsOwnStatusAndABugSaysWhoseItIs() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Host host = new Host(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err);
    Vm vm = VmFactory.newVm(new Invocation(List.of("--gc-verify")), host);
    vm.setValue(Known.LAST_VALUE, vm.heap.cons(Word.NIL, Word.NIL));
    vm.heap.memory()[Word.address(vm.value(Known.LAST_VALUE))] = Word.POISON;
    assertThat(Complaints.report(host, catchThrowable(vm.heap::collect))).isEqualTo(70);
    assertThat(err.toString(UTF_8)).contains("morris").doesNotContain("\tat ");

    assertThat(Complaints.report(host, new IllegalStateException("oops"))).isEqualTo(70);
    assertThat(err.toString(UTF_8)).contains("this is a bug in UtiLisp/J", "oops");
  }
}
