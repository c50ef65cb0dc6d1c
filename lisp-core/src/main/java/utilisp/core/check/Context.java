package utilisp.core.check;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the walker is.
 *
 * @param scope the variables that the text around binds
 * @param atLoad whether the code runs as its file is loaded, rather than in some function
 */
record Context(
    Facts facts,
    TextPlace site,
    @Nullable Assumption assumption,
    @Nullable Scope scope,
    boolean atLoad,
    Set<Enclosure> enclosures) {

  /** A variable, and those bound before it. */
  record Scope(String name, @Nullable Scope outer) {}

  /** A kind of form around the code. */
  enum Enclosure {
    PROG,
    LOOP,
    /** A macro's definition, whose quoted data are code for its callers. */
    EXPANDER
  }

  static Context top(Facts facts, TopLevelForm form) {
    return new Context(facts, TextPlace.of(form, form.span), null, null, true, Set.of());
  }

  Context at(TextPlace inner) {
    return new Context(facts, inner, assumption, scope, atLoad, enclosures);
  }

  Context assuming(String operator, Assumption.Claim claim) {
    Assumption inner = new Assumption(operator, claim, assumption);
    return new Context(facts, site, inner, scope, atLoad, enclosures);
  }

  Context doubting() {
    return assuming("", Assumption.Claim.NONE);
  }

  Context inFunction() {
    return new Context(facts, site, assumption, scope, false, enclosures);
  }

  Context within(Enclosure enclosure) {
    Set<Enclosure> all = EnumSet.of(enclosure);
    all.addAll(enclosures);
    return new Context(facts, site, assumption, scope, atLoad, all);
  }

  boolean isWithin(Enclosure enclosure) {
    return enclosures.contains(enclosure);
  }

  /** Binding an error's handler says that errors are expected: nothing is reported there. */
  Context binding(String name) {
    facts.add(Definition.plain(name, NameRole.LOCAL_VARIABLE, site), false);
    boolean expects =
        name.startsWith("err:") && !name.matches("err:(end-of-file|open-close|io|read)");
    Assumption inner = expects ? Assumption.doubt(assumption) : assumption;
    return new Context(facts, site, inner, new Scope(name, scope), atLoad, enclosures);
  }

  boolean binds(String name) {
    Scope variable = scope;
    while (variable != null && !variable.name().equals(name)) {
      variable = variable.outer();
    }
    return variable != null;
  }

  void use(Use.Need need, String name) {
    facts.add(new Use(need, name, Use.UNCOUNTED, site.at(name), assumption));
  }

  /** A program's macro may build other code when it really runs, so faults in that are dropped. */
  void fault(String message) {
    if (site.builder() == null) {
      facts.faults.add(new Facts.Fault(site, message, assumption));
    }
  }
}
