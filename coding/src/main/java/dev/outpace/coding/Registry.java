package dev.outpace.coding;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Maps each stored kind of one sort of {@link Part} to its class. Safe for many threads. */
public final class Registry<T> {
  private final String sort;
  private final Map<String, Function<Part, T>> readers = new ConcurrentHashMap<>();

  /** {@code sort} is the word for what is registered, such as "code". */
  public Registry(String sort) {
    this.sort = sort;
  }

  /** Adds a kind. Stored models carry its name, so the name must never change or be reused. */
  public Registry<T> register(String kind, Function<Part, T> reader) {
    if (readers.putIfAbsent(kind, reader) != null) {
      throw new IllegalArgumentException("the " + sort + " '" + kind + "' is registered already");
    }
    return this;
  }

  /** Rebuilds a part, and refuses one of an unknown kind. */
  public T read(Part part) {
    Function<Part, T> reader = readers.get(part.kind());
    if (reader == null) {
      throw new BadInputException(
          "The model uses the %s '%s', which this release does not know; upgrade Outpace."
              .formatted(sort, part.kind()));
    }
    return reader.apply(part);
  }
}
