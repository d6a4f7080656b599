package dev.outpace.client.files.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.Collectors;

/** Picks one array of an archive. */
public final class TensorChoice {
  private static final int MOST_LISTED = 12;

  private TensorChoice() {}

  /**
   * The name that the user gave, or the only one there is.
   *
   * @param kind what the format calls an array, such as "tensor"
   */
  public static String among(Input input, String kind, Collection<String> names) {
    String wanted = input.options.tensor();
    if (names.isEmpty()) {
      throw input.refuse("holds no arrays; save the matrix in it again");
    }
    if (wanted == null && names.size() == 1) {
      return names.iterator().next();
    }
    if (wanted != null && names.contains(wanted)) {
      return wanted;
    }
    // A large model has hundreds; those that contain what the user typed come first.
    String listed =
        names.stream()
                .sorted(
                    Comparator.comparing((String name) -> wanted == null || !name.contains(wanted)))
                .limit(MOST_LISTED)
                .map(Input::quote)
                .collect(Collectors.joining(", "))
            + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
    String flag = input.options.flag("tensor", "NAME");
    throw wanted == null
        ? input.refuse("holds %d %ss (%s); choose one with %s", names.size(), kind, listed, flag)
        : input.refuse(
            "has no %s %s, only %s; choose one with %s", kind, Input.quote(wanted), listed, flag);
  }
}
