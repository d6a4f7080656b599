package dev.outpace.client.files.input;

import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A file while it is being opened: its name for messages, its bytes, and the notices so far. */
public final class Input {
  private static final int LONGEST_QUOTE = 60;
  private static final Pattern UNSEEN = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

  public final String name;
  public final Bytes bytes;
  public final ReadSettings options;
  private final List<String> notices;

  public Input(String name, Bytes bytes, ReadSettings options) {
    this(name, bytes, options, new ArrayList<>());
  }

  private Input(String name, Bytes bytes, ReadSettings options, List<String> notices) {
    this.name = name;
    this.bytes = bytes;
    this.options = options;
    this.notices = notices;
  }

  /**
   * One array of this archive.
   *
   * @param kind what the format calls it, such as "tensor"
   */
  public Input member(String kind, String array, Bytes content) {
    return new Input(name + " (" + kind + " " + quote(array) + ")", content, options, notices);
  }

  /** The same file with other content, such as a part of it unpacked. */
  public Input with(Bytes content) {
    return new Input(name, content, options, notices);
  }

  /** An error whose sentence starts with the file's name. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every client.
  public BadInputException refuse(String predicate, Object... values) {
    return new BadInputException(name + " " + String.format(Locale.ROOT, predicate, values) + ".");
  }

  /** An error for a whole number that a double would round. */
  public BadInputException refuseWhole(String number, String place) {
    return refuse(
        "has the whole number %s at %s, but whole numbers are exact only below 2^53;"
            + " scale the values down, or save them as floating point to accept rounding",
        shorten(number), place);
  }

  public BadInputException refuseComplex() {
    return refuse("holds complex numbers; save the real and imaginary parts as two matrices");
  }

  public void notice(String clause) {
    notices.add(name + ": " + clause + ".");
  }

  public List<String> notices() {
    return List.copyOf(notices);
  }

  /** Text from a file, made short and harmless to a terminal. */
  public static String quote(String text) {
    return "'" + shorten(text) + "'";
  }

  static String shorten(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return UNSEEN.matcher(shown.replace('\t', ' ')).replaceAll("?");
  }
}
