package dev.outpace.client.files.text;

import java.util.regex.Pattern;

/** The ways in which a number is written. */
public final class Spelling {
  private static final String EXPONENT = "(?:[eEdD][+-]?\\d++)?";
  private static final Pattern WITH_POINT = grammar("\\.", ",", "\\d++(?:\\.\\d*+)?|\\.\\d++");
  private static final Pattern WITH_COMMA = grammar(",", ".", "\\d++|(?:0|[1-9]\\d*+)?,\\d++");
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|#?n/?a|<na>|[+-]?nan|null|none|[+-]?(?:inf|infinity|\u221e)|#[a-z/0]++[!?]");
  private static final Pattern NEAR_NUMBER =
      Pattern.compile("^\\P{L}*?\\p{Nd}|(?:^|\\s)[+-]?\\d++[.,]\\d++$");

  private Spelling() {}

  private static Pattern grammar(String mark, String thousands, String ungrouped) {
    String grouped = "[1-9]\\d{0,2}(?:[" + thousands + " ']\\d{3}){1,100}+(?:" + mark + "\\d++)?";
    return Pattern.compile("[+-]?(?:(?:" + ungrouped + ")" + EXPONENT + "|" + grouped + ")");
  }

  /** Replaces truth values, typographic signs and the guards that spreadsheets put on text. */
  public static String normalize(String cell) {
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.length() == 4 ? "1" : "0";
    }
    String text = cell;
    if (text.startsWith("=\"") && text.endsWith("\"") && text.length() > 3) {
      text = text.substring(2, text.length() - 1);
    } else if (text.startsWith("'") && text.length() > 2) {
      text = text.substring(1, text.length() - (text.endsWith("'") ? 1 : 0));
    }
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] =
          switch (chars[i]) {
            case '\u2212', '\u2013' -> '-';
            case '\u00a0', '\u2009', '\u202f' -> ' ';
            case '\u2019' -> '\'';
            // The full-width forms of East Asian keyboards lie at a fixed distance from ASCII.
            default ->
                chars[i] > '\uff00' && chars[i] < '\uff5f' ? (char) (chars[i] - 0xfee0) : chars[i];
          };
    }
    return new String(chars);
  }

  /** Whether normalized text is a number, given the decimal mark. */
  static boolean fits(String text, boolean decimalComma) {
    return (decimalComma ? WITH_COMMA : WITH_POINT).matcher(text).matches();
  }

  public static boolean isNumber(String cell) {
    String text = normalize(cell);
    return fits(text, false) || fits(text, true);
  }

  /** Whether a cell is empty, or holds one of the words for a missing or infinite value. */
  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Whether a cell belongs among numbers, though it may have to be refused. */
  public static boolean isValue(String cell) {
    return isNumber(cell) || isMissing(cell);
  }

  /**
   * Whether text, such as "1O", "$5" or "about 0.5", is more likely a damaged number than a name.
   */
  public static boolean resemblesNumber(String cell) {
    return NEAR_NUMBER.matcher(cell).find();
  }
}
