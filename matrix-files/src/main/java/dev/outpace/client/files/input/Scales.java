package dev.outpace.client.files.input;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** The tensors that give the whole numbers of a quantised weight their meaning. */
public final class Scales {
  /** Such as weight_scale, weight_zero_point, scales, qzeros, weight.absmax and SCB. */
  private static final Pattern PARAMETER =
      Pattern.compile("(?i)(?!input|output)(?=[^.]*+$).*?(?:scale|zero|absmax|scb)");

  private static final int MOST_LISTED = 4;

  private Scales() {}

  /** Tells the user of those beside a tensor of whole numbers, since none is ever applied. */
  public static void notice(Input archive, String tensor, Collection<String> names) {
    List<String> prefixes = List.of(tensor + ".", tensor.substring(0, tensor.lastIndexOf('.') + 1));
    List<String> found =
        names.stream()
            .filter(name -> !name.equals(tensor))
            .filter(name -> prefixes.stream().anyMatch(prefix -> isParameter(name, prefix)))
            .limit(MOST_LISTED)
            .map(Input::quote)
            .toList();
    if (!found.isEmpty()) {
      archive.notice(
          "read the whole numbers of %s as they are, and did not apply %s; for the weights that they stand for, dequantise the tensor and save it as float32"
              .formatted(Input.quote(tensor), String.join(" or ", found)));
    }
  }

  private static boolean isParameter(String name, String prefix) {
    return name.startsWith(prefix)
        && PARAMETER.matcher(name.substring(prefix.length())).lookingAt();
  }
}
