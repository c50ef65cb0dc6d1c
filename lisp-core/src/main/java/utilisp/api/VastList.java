package utilisp.api;

import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The copy of a list whose parts are shared so often that no walk of them as a tree would end in
 * time. Like an array, it is therefore equal only to itself, and does not print its elements.
 */
final class VastList extends AbstractList<@Nullable Object> {
  private final List<@Nullable Object> elements;

  VastList(List<@Nullable Object> elements) {
    this.elements = elements;
  }

  @Override
  public @Nullable Object get(int index) {
    return elements.get(index);
  }

  @Override
  public int size() {
    return elements.size();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }

  @Override
  public String toString() {
    return "[" + size() + " elements, too vast to show]";
  }
}
