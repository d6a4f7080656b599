package dev.outpace.cli.plan;

import dev.outpace.coding.plan.Schemes;
import java.util.Iterator;
import java.util.stream.Stream;

/** The names that {@code --scheme} takes, for its help and for completion in the shell. */
public final class SchemeNames implements Iterable<String> {
  @Override
  public Iterator<String> iterator() {
    return Stream.concat(Schemes.names().stream(), Stream.of(Schemes.AUTO)).iterator();
  }
}
