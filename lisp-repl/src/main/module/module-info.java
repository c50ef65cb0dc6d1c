/** The command. It is open, since Gson and LSP4J reach its classes by reflection. */
open module utilisp {
  requires com.google.common;
  requires com.google.gson;
  requires java.logging;
  requires jdk.unsupported;
  requires lisp.core;
  requires org.eclipse.lsp4j;
  requires org.eclipse.lsp4j.jsonrpc;
  requires org.jline.nativ;
  requires org.jline.reader;
  requires org.jline.terminal;
  requires org.objectweb.asm;
  requires org.objectweb.asm.commons;
  requires org.objectweb.asm.tree;
  requires static java.compiler;
  requires static org.jspecify;
}
