/** The language. Hosts use {@code utilisp.api}; the other exports are internal, for the command. */
module lisp.core {
  requires transitive java.scripting;
  requires transitive lisp.gc;
  requires com.google.common;
  requires java.management;
  requires org.objectweb.asm;
  requires static org.jspecify;

  exports utilisp.api;
  exports utilisp.core;
  exports utilisp.core.check;
  exports utilisp.core.compile.hot;
  exports utilisp.core.help;
  exports utilisp.core.image;
  exports utilisp.core.lab;
  exports utilisp.core.load;
  exports utilisp.core.memory;
  exports utilisp.core.print;
  exports utilisp.core.read;
  exports utilisp.core.replay;
  exports utilisp.core.source;
  exports utilisp.core.stream;
  exports utilisp.core.test;
  exports utilisp.core.test.coverage;
  exports utilisp.core.token;
  exports utilisp.core.toplevel;
  exports utilisp.core.vm;

  provides javax.script.ScriptEngineFactory with
      utilisp.api.LispScriptEngineFactory;
}
