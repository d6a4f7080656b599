package dev.outpace.coding;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A code, a layout or a stopping rule as it is stored and sent: the name of its kind, and its
 * parameters by name. A {@link Registry} turns it back into an object. Nobody changes the lists.
 */
public record Part(
    String kind, Map<String, Long> integers, Map<String, Double> reals, Map<String, int[]> lists) {

  public static Part of(String kind) {
    return new Part(kind, Map.of(), Map.of(), Map.of());
  }

  public Part withInteger(String name, long value) {
    return new Part(kind, plus(integers, name, value), reals, lists);
  }

  public Part withReal(String name, double value) {
    return new Part(kind, integers, plus(reals, name, value), lists);
  }

  public Part withList(String name, int[] values) {
    return new Part(kind, integers, reals, plus(lists, name, values));
  }

  public long longValue(String name) {
    return present(name, integers.get(name));
  }

  public int intValue(String name) {
    long value = longValue(name);
    if (value != (int) value) {
      throw damaged(name + " = " + value);
    }
    return (int) value;
  }

  public double real(String name) {
    return present(name, reals.get(name));
  }

  public int[] list(String name) {
    return present(name, lists.get(name));
  }

  /** Lists of differing lengths, as two lists: NAME holds them end to end. */
  public Part withLists(String name, int[][] values) {
    return withList(name, Arrays.stream(values).flatMapToInt(Arrays::stream).toArray())
        .withList(name + "-lengths", Arrays.stream(values).mapToInt(each -> each.length).toArray());
  }

  /** What {@link #withLists} stored. */
  public int[][] lists(String name) {
    int[] all = list(name);
    int[] lengths = list(name + "-lengths");
    if (Arrays.stream(lengths).anyMatch(length -> length < 0)
        || Arrays.stream(lengths).asLongStream().sum() != all.length) {
      throw damaged("lengths that do not fit its " + name);
    }
    int[][] values = new int[lengths.length][];
    for (int i = 0, from = 0; i < lengths.length; from += lengths[i++]) {
      values[i] = Arrays.copyOfRange(all, from, from + lengths[i]);
    }
    return values;
  }

  private <T> T present(String name, @Nullable T value) {
    if (value == null) {
      throw damaged("no " + name);
    }
    return value;
  }

  private BadInputException damaged(String what) {
    return new BadInputException(
        "The '%s' in this design has %s; load the model again.".formatted(kind, what));
  }

  private static <T> Map<String, T> plus(Map<String, T> map, String name, T value) {
    Map<String, T> more = new TreeMap<>(map);
    more.put(name, value);
    return more;
  }
}
