package utilisp.core.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.Boot;
import utilisp.core.TestLisp;
import utilisp.core.vm.Host;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.verify.HeapVerifier;
import utilisp.repl.Main;

class ImageTest {
  private static final boolean LONG = Boolean.getBoolean("utilisp.long");
  private static final Path IMAGES = Path.of(System.getProperty("utilisp.root"), "tests/images");
  private static final String SOURCE = IMAGES.resolve("format-1.l").toString();
  private static final String CHECKS = IMAGES.resolve("format-1-checks.l").toString();

  @TempDir static Path folder;
  private static byte[] sample;

  @BeforeAll
  static void makeSample() throws IOException {
    assertThat(run(CollectorKind.MORRIS, SOURCE, "sample.img")).endsWith("status 0");
    sample = Files.readAllBytes(folder.resolve("sample.img"));
  }

  /**
   * Each pair is tried; the whole of the checks runs on one pair, or on all in the long profile.
   */
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void savedUnderOneCollectorOpensUnderOthers(CollectorKind saver) {
    String stress = LONG ? "--gc-stress=3" : "--gc-stress=101";
    assertThat(run(saver, stress, SOURCE, "each.img")).endsWith("status 0");
    CollectorKind[] all = CollectorKind.values();
    for (int step = 1; step <= all.length; step++) {
      CollectorKind opener = all[(saver.ordinal() + step) % all.length];
      String outcome =
          step == 1 || LONG
              ? run(opener, stress, "--gc-verify", "--image", "each.img", CHECKS)
              : run(opener, "-d", "each.img", "-e", "(list (send child 'greet) (heap-verify))");
      assertThat(outcome)
          .as("under " + opener)
          .endsWith(step == 1 || LONG ? "whole status 0" : "(child t)\n status 0");
    }
  }

  /** If this fails, mend the loader: users hold images like this one. */
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void formatOneOpensWhole(CollectorKind kind) {
    String image = IMAGES.resolve("format-1.img").toString();
    assertThat(run(kind, "--gc-verify", "--image", image, CHECKS)).endsWith("whole status 0");
  }

  @Test
  void nameInFormatOneIsNeverDropped() throws IOException {
    byte[] kept = Files.readAllBytes(IMAGES.resolve("format-1.img"));
    assertThat(systemNames(sample)).containsAll(systemNames(kept));
  }

  private static Set<String> systemNames(byte[] image) throws IOException {
    Set<String> names = new HashSet<>();
    RecordReader in = new RecordReader(Envelope.read(new ByteArrayInputStream(image)));
    while (in.next()) {
      if (in.type() == RecordType.PREDEFINED_CODE
          || in.type() == RecordType.SPECIAL_FORM
          || in.type() == RecordType.GLOBAL) {
        names.add(in.type() + " " + in.text());
      }
    }
    return names;
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void loaderSurvivesCollections(CollectorKind kind) throws IOException {
    try (TestLisp lisp = TestLisp.stressed(kind, LONG ? 1 : 61)) {
      Images.read(lisp.vm(), new ByteArrayInputStream(sample));
      Images.save(lisp.vm(), folder.resolve("again.img"));
    }
    assertThat(run(kind, "--image", "again.img", CHECKS)).endsWith("whole status 0");
  }

  @Test
  void dataMillionsDeepNeedNoStack() {
    String build = "(setq x nil) (do ((i 0 (1+ i))) ((= i 2000000)) (setq x (list x)))";
    run(CollectorKind.MORRIS, "--stack-size", "64k", "-e", build + "(dumpfile \"deep.img\")");
    String depth = "(do ((i 0 (1+ i)) (y x (car y))) ((null y) i))";
    assertThat(
            run(CollectorKind.GENERATIONAL, "--stack-size", "64k", "-d", "deep.img", "-e", depth))
        .isEqualTo("2000000\n status 0");
    assertThat(run(CollectorKind.MORRIS, "--max-heap", "1m", "-d", "deep.img", "-e", "1"))
        .contains("does not fit in a heap of")
        .endsWith("status 2");
  }

  /** Respelling a name in the file makes it one that the image never knew, with another hash. */
  @Test
  void laterReleaseKeepsWhatTheImageNeverKnew() throws IOException {
    String text = new String(sample, ISO_8859_1);
    for (String name : List.of("mapcan", "printlevel", "RANDOM_STATE", "stranger", "three")) {
      assertThat(text).contains(name);
      text = text.replace(name, name.substring(0, name.length() - 1) + "x");
    }
    try (TestLisp lisp = TestLisp.plain()) {
      Images.read(lisp.vm(), new ByteArrayInputStream(resealed(text.getBytes(ISO_8859_1))));
      assertThat(lisp.eval("(list (mapcan '(1 2) 'list) printlevel (eval strangex))"))
          .isEqualTo("((1 2) 4 its-value)");
      assertThat(lisp.eval("(eq (third privates) (intern \"threx\" own-obvector))")).isEqualTo("t");
      assertThat(lisp.eval("(mapcax nil 'list)")).isEqualTo("error err:function C#mapcax");
    }
  }

  @Test
  void keysThatHaveBecomeCircularOrEqualAreAllKept() {
    String make =
        "(setq tb (make-table) a (list 1) b (list 2)) (table-put tb a 1) (table-put tb b 2)"
            + " (progn (rplaca b 1) (rplacd a a) (rplacd b b) (dumpfile \"keys.img\"))";
    run(CollectorKind.MORRIS, "-e", make);
    assertThat(run(CollectorKind.FUSUMA, "-d", "keys.img", "-e", "(table-count tb)"))
        .isEqualTo("2\n status 0");
  }

  @Test
  void outputThatWentToAFileComesBackToTheTerminal() {
    String make = "(setq standard-output (outopen (stream \"log\"))) (dumpfile \"log.img\")";
    run(CollectorKind.MORRIS, "-e", make);
    assertThat(run(CollectorKind.MORRIS, "-d", "log.img", "-e", "openfiles"))
        .isEqualTo("nil\n status 0");
  }

  @Test
  void failedDumpLeavesTheOldImageAndNothingElse() throws IOException {
    try (TestLisp lisp = TestLisp.plain()) {
      Path file = Files.write(lisp.directory().resolve("old.img"), sample);
      assertThat(lisp.eval("(dumpfile \"no/such.img\")")).startsWith("error err:open-close");
      assertThat(lisp.eval("(progn (vset obvector 0 '(1)) (dumpfile \"old.img\"))"))
          .startsWith("error err:open-close");
      assertThat(file).hasBinaryContent(sample);
      assertThat(lisp.directory().toFile().list()).containsExactly("old.img");
    }
  }

  @Test
  void fullDiskIsAnIoException() {
    OutputStream full =
        new OutputStream() {
          private int room = 100;

          @Override
          public void write(int b) throws IOException {
            if (--room < 0) {
              throw new IOException("No space left on device");
            }
          }
        };
    assertThatThrownBy(() -> Images.write(newVm(CollectorKind.MORRIS), full))
        .isInstanceOf(IOException.class)
        .hasMessage("No space left on device");
  }

  @Test
  void badFileIsRefusedWithTheReason() throws IOException {
    byte[] flipped = sample.clone();
    flipped[sample.length / 2] ^= 1;
    byte[] newer = sample.clone();
    ByteBuffer.wrap(newer).putInt(Envelope.VERSION_OFFSET, 2);
    assertRefused(new byte[0], "it is empty");
    assertRefused("(print 1)".getBytes(UTF_8), "it is not an image");
    assertRefused(Arrays.copyOf(sample, 10), "it is cut short");
    assertRefused(Arrays.copyOf(sample, sample.length - 1), "it is cut short");
    assertRefused(Arrays.copyOf(sample, sample.length + 1), "it is damaged: there are bytes after");
    assertRefused(flipped, "it is damaged: the checksum");
    assertRefused(newer, "it is in format version 2, newer");
  }

  @Test
  void randomDamageIsRefusedOrHarmless() throws IOException {
    int cases = Integer.getInteger("utilisp.cases", LONG ? 20_000 : 220);
    int opened = 0;
    for (int seed = 0; seed < cases; seed++) {
      byte[] damaged = damaged(new Random(seed * 0x9e3779b97f4a7c15L));
      if (!Arrays.equals(damaged, sample)) {
        assertThatThrownBy(() -> Envelope.read(new ByteArrayInputStream(damaged)))
            .isInstanceOf(ImageException.class);
      }
      Vm vm = newVm(CollectorKind.values()[seed % CollectorKind.values().length]);
      try {
        Images.read(vm, new ByteArrayInputStream(resealed(damaged)));
        vm.heap.collect();
        Images.write(vm, OutputStream.nullOutputStream());
        opened++;
      } catch (ImageException refusal) {
        assertThat(refusal)
            .as("seed " + seed)
            .message()
            .containsPattern("damaged|newer|cut|not an");
      }
      HeapVerifier.verify(vm.heap);
      assertThat(vm.heap.sizeBytes()).as("seed " + seed).isLessThan(8 << 20);
    }
    assertThat(opened).isBetween(cases / 20, cases - cases / 20);
  }

  /** The program's own data come last, so the damage leans to the end. */
  private static byte[] damaged(Random random) {
    byte[] bytes = sample.clone();
    for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
      int at = bytes.length - 1 - random.nextInt(bytes.length / (random.nextBoolean() ? 1 : 10));
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] = (byte) random.nextInt(256);
        case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        case 2 -> bytes[at] += (byte) 4;
        default -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 4), (byte) -1);
      }
    }
    return bytes;
  }

  private static byte[] resealed(byte[] image) {
    int end = image.length - Envelope.CHECKSUM_BYTES;
    CRC32 crc = new CRC32();
    crc.update(image, 0, end);
    return ByteBuffer.wrap(image.clone()).putInt(end, (int) crc.getValue()).array();
  }

  private static void assertRefused(byte[] image, String reason) throws IOException {
    Files.write(folder.resolve("bad.img"), image);
    assertThat(run(CollectorKind.MORRIS, "--image", "bad.img", "-e", "1"))
        .startsWith("utilisp: cannot open the image bad.img: " + reason)
        .endsWith("status 2");
  }

  private static Vm newVm(CollectorKind kind) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Host host = new Host(InputStream.nullInputStream(), nowhere, nowhere);
    return Boot.newVm(kind.newHeap(HeapOptions.DEFAULT.withSizes(256 << 10, 1 << 30)), host);
  }

  /** All that the command wrote, and its status. */
  private static String run(CollectorKind kind, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Host host = new Host(InputStream.nullInputStream(), out, out);
    host.directory = folder;
    List<String> all =
        new ArrayList<>(List.of("--heap", kind.heapName(), "--gc", kind.collectorName()));
    all.addAll(List.of(arguments));
    int status = Main.run(all, host);
    return out.toString(UTF_8) + " status " + status;
  }
}
