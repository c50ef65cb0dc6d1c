package utilisp.repl;

import utilisp.gc.CollectorPlan;

/** The texts of {@code --help} and {@code --list-gc}. */
final class Usage {
  private static final String CALLS =
      """
      Usage: utilisp [OPTION...]                  the REPL; or, on a pipe, print each form's value
             utilisp [OPTION...] FILE [ARG...]    run a script
             utilisp [OPTION...] -e FORM...       evaluate forms and print their values
             utilisp test [OPTION...] [PATH...]   run Lisp test programs
             utilisp check PATH...                find mistakes without running anything
             utilisp lsp                          serve an editor
             utilisp gc-replay [OPTION...] SCENE  watch a collection, write by write
             utilisp gc-compare [OPTION...] FILE  run FILE under every collector
             utilisp gc-fuzz [OPTION...]          test collectors on random heaps

      Options:
      """;

  private static final String STATUSES =
      """

      Exit status: 0; 1 for a Lisp error, a failed test or exhausted memory; 2 for a wrong
      call or an unreadable file; 70 for a broken heap; N after (quit N).
      """;

  private Usage() {}

  static String help() {
    StringBuilder text = new StringBuilder(CALLS);
    for (Flag flag : Flag.values()) {
      if (flag == Flag.NO_RC) {
        text.append("\nOptions of UtiLisp/C (its -ls, -bs, -cs, -es, -m and -M are ignored):\n");
      }
      if (!flag.help.isEmpty()) {
        String value = flag.bareValue == null ? " " + flag.argument : "[=" + flag.argument + "]";
        text.append(row("  " + flag + value, flag.help));
      }
    }
    return text + STATUSES;
  }

  static String collectors(Invocation invocation) {
    StringBuilder text = new StringBuilder();
    for (CollectorPlan kind : invocation.knownCollectors()) {
      text.append(row(kind.toString(), kind.description()));
    }
    return text.toString();
  }

  private static String row(String term, String description) {
    return String.format("%-22s %s\n", term, description);
  }
}
