package utilisp.core.compile.ir;

import org.jspecify.annotations.Nullable;

/** A compound form in the text, with the forms and macro calls that enclose it. */
public final class Site {
  public final Datum form;
  public final @Nullable Site outer;

  public Site(Datum form, @Nullable Site outer) {
    this.form = form;
    this.outer = outer;
  }
}
