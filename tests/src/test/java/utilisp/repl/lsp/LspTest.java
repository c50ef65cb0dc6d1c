package utilisp.repl.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import utilisp.repl.Call;

/** Whole sessions, as bytes on the command's standard input and output. */
class LspTest {
  private static final String TEXT =
      """
      (require 'lib)
      ;; 挨拶をする。
      (defun 挨拶 (name (times 1))
        (list "𠮷野" (helper name) nmae))
      (setq count 0)
      """;

  @TempDir Path folder;
  private final Gson gson = new Gson();
  private final StringBuilder input = new StringBuilder();
  private final List<JsonObject> output = new ArrayList<>();
  private String uri = "";
  private int lastId;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(folder.resolve("lib.l"), "; Helps.\n(defun helper (x) x)\n");
    uri = folder.resolve("main file.l").toUri().toString();
    request("initialize", Map.of("capabilities", Map.of(), "rootUri", folder.toUri().toString()));
    notify("initialized", Map.of());
    notify(
        "textDocument/didOpen",
        Map.of(
            "textDocument", Map.of("uri", uri, "languageId", "lisp", "version", 1, "text", TEXT)));
  }

  private void send(String json) {
    input.append("Content-Length: " + json.getBytes(UTF_8).length + "\r\n\r\n" + json);
  }

  private void notify(String method, Map<String, ?> params) {
    send(gson.toJson(Map.of("jsonrpc", "2.0", "method", method, "params", params)));
  }

  private int request(String method, Map<String, ?> params) {
    send(gson.toJson(Map.of("jsonrpc", "2.0", "id", ++lastId, "method", method, "params", params)));
    return lastId;
  }

  private static Map<String, Integer> at(int line, int character) {
    return Map.of("line", line, "character", character);
  }

  private int ask(String question, int line, int character) {
    return request(
        "textDocument/" + question,
        Map.of("textDocument", Map.of("uri", uri), "position", at(line, character)));
  }

  private void type(int line, int from, int to, String text) {
    Map<String, ?> change =
        Map.of("range", Map.of("start", at(line, from), "end", at(line, to)), "text", text);
    notify(
        "textDocument/didChange",
        Map.of(
            "textDocument", Map.of("uri", uri, "version", 2), "contentChanges", List.of(change)));
  }

  private void finish() {
    send("{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"shutdown\"}");
    send("{\"jsonrpc\":\"2.0\",\"method\":\"exit\"}");
    Call call = Call.fed(input.toString(), folder, "lsp");
    assertThat(call.err()).isEmpty();
    assertThat(call.status()).isZero();
    for (String message : call.out().split("Content-Length: \\d+\r\n\r\n")) {
      if (!message.isEmpty()) {
        output.add(JsonParser.parseString(message).getAsJsonObject());
      }
    }
  }

  /** With single quotes, which are easier to read here. */
  private static String show(JsonElement json) {
    return json.toString().replace('"', '\'');
  }

  private String answer(int id) {
    return output.stream()
        .filter(message -> message.has("id") && message.get("id").getAsInt() == id)
        .map(message -> show(message.get("result")))
        .findFirst()
        .orElseThrow();
  }

  private List<String> findings() {
    return output.stream()
        .filter(message -> message.has("method"))
        .map(message -> show(message.get("params")))
        .toList();
  }

  private static String range(int line, int from, int to) {
    return "{'start':{'line':%d,'character':%d},'end':{'line':%d,'character':%d}}"
        .formatted(line, from, line, to);
  }

  @Test
  void findingsFollowTheText() {
    type(3, 28, 32, "name");
    finish();
    assertThat(findings()).hasSize(2);
    assertThat(findings().get(0)).contains(range(3, 28, 32), "did you mean name?");
    assertThat(findings().get(1)).contains("'diagnostics':[]", "'version':2");
  }

  @Test
  void namesAreExplainedAndFound() {
    int own = ask("hover", 2, 8);
    int builtin = ask("hover", 3, 4);
    int inString = ask("hover", 3, 10);
    int other = ask("definition", 3, 17);
    int local = ask("definition", 3, 23);
    int outline =
        request("textDocument/documentSymbol", Map.of("textDocument", Map.of("uri", uri)));
    finish();
    assertThat(answer(own)).contains("(挨拶 name (times 1))", "main file.l:3", "挨拶をする。");
    assertThat(answer(builtin)).contains("(list x...)  ; function");
    assertThat(answer(inString)).isEqualTo("null");
    assertThat(answer(other)).contains("/lib.l", range(1, 7, 13));
    assertThat(answer(local)).contains(uri, range(2, 11, 15));
    assertThat(answer(outline)).containsSubsequence("'name':'挨拶'", "'name':'count'");
  }

  @Test
  void halfTypedTextGetsHelp() {
    type(4, 0, 0, "(defun g (source)\n  (substring \"a\" (hel\n");
    int completion = ask("completion", 5, 21);
    int hint = ask("signatureHelp", 5, 17);
    type(5, 17, 21, "sou");
    int variable = ask("completion", 5, 20);
    int beyond = ask("hover", 99, 99);
    finish();
    assertThat(answer(completion))
        .contains("'label':'helper'", "'label':'help'", range(5, 18, 21))
        .doesNotContain("'label':'car'");
    assertThat(answer(hint)).contains("(substring str [start [end]])", "'activeParameter':1");
    assertThat(answer(variable)).contains("'label':'source'");
    assertThat(answer(beyond)).isEqualTo("null");
    assertThat(findings().get(findings().size() - 1)).contains("a ) is missing");
  }

  @Test
  void endsWhenTheEditorGoesAway() {
    assertThat(Call.fed(input.toString(), folder, "--lsp").status()).isEqualTo(1);
  }
}
