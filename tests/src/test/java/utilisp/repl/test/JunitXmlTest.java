package utilisp.repl.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class JunitXmlTest extends InTestFolder {
  private static final String COUNTS =
      "concat(/*/@tests, ' ', /*/@failures, ' ', /*/@errors, ' ', /*/@skipped)";

  private String query(String file, String path) throws Exception {
    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve(file).toFile());
    return XPathFactory.newInstance().newXPath().evaluate(path, xml);
  }

  @Test
  void eachResultHasItsOwnNameKindAndOutput() throws Exception {
    write(
        "a.l",
        """
        (princ "loading")
        (deftest dup (check (princ "first")))
        (deftest dup (check nil))
        (deftest "dup (2)" (check nil) (car 1))
        (deftest later (skip-test "a <reason>"))
        (car 1) (car 2)
        """);
    test("--junit-xml", "new/folder/out.xml");
    String file = "new/folder/out.xml";
    assertThat(query(file, COUNTS)).isEqualTo("6 1 3 1");
    assertThat(query(file, "//testcase[@name='dup']/system-out")).isEqualTo("first");
    assertThat(query(file, "//testcase[@name='dup (3)']/failure/@message"))
        .isEqualTo("(check nil)");
    assertThat(query(file, "//testcase[@name='dup (2)']/error/@message")).contains("in car");
    assertThat(query(file, "//testcase[@name='later']/skipped/@message")).isEqualTo("a <reason>");
    assertThat(query(file, "//testcase[@name='(top level) (2)']/error")).contains("2, in car");
    assertThat(query(file, "//testsuite/system-out")).isEqualTo("loading");
  }

  @Test
  void usersTextStaysText() throws Exception {
    write("a.l", "(deftest \"<a&b>\" (princ (string 1)) (check-equal \"]]>\" (string 1)))");
    test("--junit-xml", "out.xml");
    assertThat(query("out.xml", "//failure")).contains("a.l:1: FAIL in <a&b>", "]]>");
  }

  @Test
  void noOldReportOutlivesTheStartOfARun() throws Exception {
    write("a.l", "(deftest a (check (0= (call \"cp out.xml during.xml; cp lcov during\"))))");
    for (int run = 0; run < 2; run++) {
      assertThat(test("--junit-xml", "out.xml", "--coverage", "lcov").status()).isZero();
    }
    assertThat(query("during.xml", "//error/@message")).isEqualTo("the run did not finish");
    assertThat(Files.size(folder.resolve("during"))).isZero();
    assertThat(query("out.xml", COUNTS)).isEqualTo("1 0 0 0");

    assertThat(test("--junit-xml", "out.xml", "missing.l").status()).isEqualTo(2);
    assertThat(query("out.xml", COUNTS)).isEqualTo("1 0 1 0");
    assertThat(test("--junit-xml", "out.xml", "--only", "b").status()).isEqualTo(1);
    assertThat(query("out.xml", "//error/@message")).startsWith("no test named 'b'");
  }
}
