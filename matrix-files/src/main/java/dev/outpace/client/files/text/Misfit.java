package dev.outpace.client.files.text;

import dev.outpace.client.files.input.Input;
import dev.outpace.coding.BadInputException;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Things that people save in place of real numbers, so that a refusal can name the true cause. */
public enum Misfit {
  /** 1+2i, (1+2j), 1.0 + 2.0im; or in a cell, 2i or (1,2). */
  COMPLEX(
      "[\\d.] ?[+-] ?[\\d.]++(?:[eE][+-]?\\d++)?\\*?(?:im|[ijI])(?![\\w-])",
      "\\(?[+-]?[\\d.][\\d.eE+-]*+(?:im|[ij]|,[\\d.eE+-]++\\))\\)?",
      "complex numbers",
      "save the real and imaginary parts as two matrices"),
  /** [[1 2], W = [1, 2; or a list in a quoted cell. */
  BRACKETS(
      "(?:^|[=(,;\\t|\"]) *+\\[(?:[\\[ ]*+$| *+\\[[\\[ ]*+[+-]?\\.?\\d"
          + "| *+[+-]?\\.?\\d[\\d.eE+-]*+(?:[ \\t,;]++[+-]?\\.?\\d|],?$))",
      "[\\[{].*|.*[\\]}][,;)]?",
      "the brackets of a printed array or list",
      "save the numbers alone, as numpy.savetxt and writematrix do"),
  /** The dots with which a printed array leaves out its middle. */
  ELLIPSIS(
      "\\d,? ++(?:\\.\\.\\.|[\u2026\u22ef]),? ++-?\\d",
      "\\.\\.\\.|[\u2026\u22ee\u22ef\u22f1]",
      "the dots of a shortened printout",
      "save the whole matrix, as numpy.savetxt and writematrix do");

  /** How much of a line is searched. */
  private static final int SEARCHED = 4096;

  private final Pattern inLine;
  private final Pattern asCell;
  private final String cause;
  private final String remedy;

  Misfit(String inLine, String asCell, String cause, String remedy) {
    this.inLine = Pattern.compile(inLine);
    this.asCell = Pattern.compile(asCell);
    this.cause = cause;
    this.remedy = remedy;
  }

  /** Refuses a line that plainly holds one, before a rule can take it for a header or a name. */
  public static void refuseIn(Input input, long number, String line) {
    for (Misfit misfit : values()) {
      if (misfit.inLine.matcher(line).region(0, Math.min(line.length(), SEARCHED)).find()) {
        throw misfit.refuse(input, line.strip(), "line " + number);
      }
    }
  }

  /** The one that a cell holds, given that it is not a number. */
  static Optional<Misfit> of(String cell) {
    return Stream.of(values())
        .filter(
            misfit -> misfit.asCell.matcher(cell).matches() || misfit.inLine.matcher(cell).find())
        .findFirst();
  }

  BadInputException refuse(Input input, String text, String place) {
    return input.refuse("has %s at %s (%s); %s", cause, place, Input.quote(text), remedy);
  }
}
