package utilisp.core.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;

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
    write("shelf/far.l", "(require 'near) (princ 'path)");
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
}
