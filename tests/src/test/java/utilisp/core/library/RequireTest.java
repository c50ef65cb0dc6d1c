package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.vm.Global;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

class RequireTest {
  private final TestLisp lisp = TestLisp.stressed();

  @AfterEach
  void close() {
    lisp.close();
  }

  private void write(String name, String text) throws IOException {
    Path path = lisp.directory().resolve(name);
    Files.createDirectories(path.getParent());
    Files.writeString(path, text);
  }

  @Test
  void looksBesideTheRequiringFileThenOnThePathThenInTheBundle() throws IOException {
    write("app/main.l", "(require 'near) (require 'far) (require 'common)");
    write("app/near.l", "(princ 'beside)");
    write("shelf/near.l", "(princ 'shadowed)");
    write("shelf/far.l", "(princ 'path)");
    lisp.vm().host.environment.put("UTILISP_PATH", "absent" + File.pathSeparator + "shelf");
    assertThat(lisp.eval("(exfile \"app/main.l\") (if nil 1 2)")).isEqualTo("2");
    assertThat(lisp.output()).isEqualTo("besidepath");
  }

  @Test
  void loadsOnceEvenInACycle() throws IOException {
    write("a.l", "(require 'b) (princ 'a)");
    write("b.l", "(require 'a) (princ 'b)");
    assertThat(lisp.eval("(list (require 'a) (require \"a\") (require 'b))"))
        .isEqualTo("(t nil nil)");
    assertThat(lisp.output()).isEqualTo("ba");
  }

  @Test
  void triesAgainAfterAFailure() throws IOException {
    assertThat(lisp.eval("(require 'a)")).isEqualTo("error err:open-close S#\"a.l\"");
    write("a.l", "(car 1)");
    assertThat(lisp.eval("(require 'a)")).isEqualTo("error err:argument-type 1");
    write("a.l", "(setq mended t)");
    assertThat(lisp.eval("(require 'a) mended")).isEqualTo("t");
  }

  @Test
  void aLibraryThatAPackageRequiresIsPublic() throws IOException {
    write("package.l", "(require 'shared)");
    write("shared.l", "(defun seen () 'yes)");
    lisp.eval("(package-load \"package\")");
    assertThat(lisp.eval("(seen)")).isEqualTo("yes");
  }

  @Test
  void withoutFilesOnlyTheBundleIsThere() throws IOException {
    write("a.l", "1");
    lisp.vm().host.allowsFiles = false;
    assertThat(lisp.eval("(require 'a)")).startsWith("error err:open-close");
    assertThat(lisp.eval("(require \"system/use\")")).startsWith("error err:open-close");
    assertThat(lisp.eval("(require 'common)")).isEqualTo("t");
  }

  private Path link(String name, String target) throws IOException {
    Path path = lisp.directory().resolve(name);
    Files.createDirectories(path.getParent());
    return Files.createSymbolicLink(path, Path.of(target));
  }

  @Test
  void twoFilesOfOneNameBothLoad() throws IOException {
    for (String folder : List.of("x", "y")) {
      write(folder + "/main.l", "(require 'util) (require 'common)");
      write(folder + "/util.l", "(princ '" + folder + ")");
    }
    write("y/common.l", "(princ 'own)");
    lisp.vm().heap.setStress(0);
    lisp.eval("(require \"x/main\") (require \"y/main\")");
    assertThat(lisp.output()).isEqualTo("xyown");
  }

  @Test
  void oneFileLoadsOnceHoweverItIsSpeltOrLinked() throws IOException {
    write("lib/a.l", "(princ 'a)");
    link("soft.l", "lib/a.l");
    link("alias", "lib");
    Files.createLink(lisp.directory().resolve("hard.l"), lisp.directory().resolve("lib/a.l"));
    String absolute = lisp.directory() + "/lib/a";
    for (String name :
        List.of(
            "lib/a", "./lib//a", "lib/../lib/a", "lib/a.l", "soft", "alias/a", "hard", absolute)) {
      assertThat(lisp.eval("(require \"" + name + "\")"))
          .isEqualTo(name.equals("lib/a") ? "t" : "nil");
    }
    assertThat(lisp.output()).isEqualTo("a");
  }

  @Test
  void aBundledLibraryLoadsOnceHoweverItIsSpelt() {
    lisp.vm().heap.setStress(0);
    assertThat(lisp.eval("(mapcar '(\"./common\" common \"examples/../common.l\") 'require)"))
        .isEqualTo("(t nil nil)");
    assertThat(lisp.eval("(require \"./system/use\")")).startsWith("error err:open-close");
  }

  @Test
  void aFileFindsItsRealNeighboursThroughALinkAndAfterCd() throws IOException {
    write("project/main.l", "(cd \"project\") (require 'helper) (require 'local)");
    write("project/helper.l", "(princ 'real)");
    write("bin/helper.l", "(princ 'shadowed)");
    write("bin/local.l", "(princ 'local)");
    link("bin/main", "../project/main.l");
    assertThat(lisp.eval("(exfile \"bin/main\")")).isEqualTo("nil");
    assertThat(lisp.output()).isEqualTo("reallocal");
  }

  @Test
  void aLoadedNameStaysLoadedIfItLeadsToNoFileOrToABundledOne() throws IOException {
    write("app/main.l", "(require 'util) (require 'common)");
    write("app/util.l", "1");
    write("app/common.l", "(defun when (x) 'own)");
    lisp.eval("(exfile \"app/main.l\")");
    assertThat(lisp.eval("(list (require 'util) (require 'common) (when 1))"))
        .isEqualTo("(nil nil own)");
  }

  @Test
  void theBareNamesOfAnOldImageStayLoaded() throws IOException {
    write("a.l", "(princ 'again)");
    Vm vm = lisp.vm();
    vm.setGlobal(Global.REQUIRED, vm.list(Boxes.newString(vm.heap, "a")));
    assertThat(lisp.eval("(list (require 'a) (require \"./a\"))")).isEqualTo("(nil nil)");
    assertThat(lisp.output()).isEmpty();
  }
}
