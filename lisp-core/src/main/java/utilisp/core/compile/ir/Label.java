package utilisp.core.compile.ir;

/** A place in the intermediate code. */
public final class Label {}
