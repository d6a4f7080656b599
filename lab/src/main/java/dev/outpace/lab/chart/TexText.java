package dev.outpace.lab.chart;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Makes any text safe for LaTeX, whatever its engine and font encoding. No character keeps a
 * special meaning, and none is dropped.
 */
public final class TexText {
  /**
   * Begins every file. {@code \outpacechar} sets a character if the engine and the font have it,
   * and otherwise its number. A document may define it first.
   */
  public static final String PRELUDE =
      """
      \\ifdefined\\outpacechar\\else\\protected\\def\\outpacechar#1#2{\\ifdefined\\Umathcode
        \\iffontchar\\font"#2 #1\\else[U+#2]\\fi\\else[U+#2]\\fi}\\fi
      """;

  private static final Map<Integer, String> COMMANDS =
      table(
          """
          # \\#  $ \\$  % \\%  & \\&  _ \\_  { \\{  } \\}  \\ \\textbackslash{}
          ~ \\textasciitilde{}  ^ \\textasciicircum{}  < \\textless{}  > \\textgreater{}
          | \\textbar{}  " \\texttt{\\char34}  ` {`}  ' {'}  [ {[}  ] {]}  * {*}
          ß \\ss{}  æ \\ae{}  Æ \\AE{}  œ \\oe{}  Œ \\OE{}  ø \\o{}  Ø \\O{}  ł \\l{}  Ł \\L{}
          – \\textendash{}  — \\textemdash{}  … \\dots{}  ± $\\pm$  × $\\times$  µ $\\mu$
          α $\\alpha$  β $\\beta$  γ $\\gamma$  δ $\\delta$  ε $\\varepsilon$  ζ $\\zeta$
          η $\\eta$  θ $\\theta$  ι $\\iota$  κ $\\kappa$  λ $\\lambda$  μ $\\mu$  ν $\\nu$
          ξ $\\xi$  π $\\pi$  ρ $\\rho$  σ $\\sigma$  τ $\\tau$  υ $\\upsilon$  φ $\\varphi$
          χ $\\chi$  ψ $\\psi$  ω $\\omega$  Γ $\\Gamma$  Δ $\\Delta$  Θ $\\Theta$  Λ $\\Lambda$
          Ξ $\\Xi$  Π $\\Pi$  Σ $\\Sigma$  Φ $\\Phi$  Ψ $\\Psi$  Ω $\\Omega$
          """);

  /** The combining accents that every font encoding has. */
  private static final Map<Integer, String> ACCENTS =
      Map.ofEntries(
          Map.entry(0x300, "`"),
          Map.entry(0x301, "'"),
          Map.entry(0x302, "^"),
          Map.entry(0x303, "~"),
          Map.entry(0x304, "="),
          Map.entry(0x306, "u"),
          Map.entry(0x307, "."),
          Map.entry(0x308, "\""),
          Map.entry(0x30a, "r"),
          Map.entry(0x30b, "H"),
          Map.entry(0x30c, "v"),
          Map.entry(0x327, "c"));

  /** In typical characters, since capitals and the plus are wide. */
  private static final int NUMBER_LENGTH = 9;

  private final MissingLetters missing;

  /** The characters that pdfLaTeX will show as numbers are noted in {@code missing}. */
  public TexText(MissingLetters missing) {
    this.missing = missing;
  }

  public String of(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .codePoints()
        .mapToObj(this::of)
        .collect(Collectors.joining())
        .replaceAll("-(?=-)", "-{}");
  }

  /** How many characters pdfLaTeX sets for a text, at most. */
  int length(String text) {
    return text.codePoints()
        .map(each -> of(each).matches("(?s)\\{\\[U.*|\\\\outpacechar.*") ? NUMBER_LENGTH : 1)
        .sum();
  }

  private String of(int character) {
    String plain = Character.toString(character);
    if (!MissingLetters.visible(character)) {
      return "{" + missing.of(character) + "}";
    }
    if (character < 0x80 || COMMANDS.containsKey(character)) {
      return COMMANDS.getOrDefault(character, plain);
    }
    String parts = Normalizer.normalize(plain, Normalizer.Form.NFD);
    if (parts.matches("[A-Za-z].") && ACCENTS.containsKey(parts.codePointAt(1))) {
      return "\\%s{%c}".formatted(ACCENTS.get(parts.codePointAt(1)), parts.charAt(0));
    }
    missing.of(character);
    return String.format(Locale.ROOT, "\\outpacechar{%s}{%04X}", plain, character);
  }

  /** Reads pairs of a character and its command. */
  private static Map<Integer, String> table(String pairs) {
    return Arrays.stream(pairs.split(" {2}|\n"))
        .collect(Collectors.toMap(pair -> pair.codePointAt(0), pair -> pair.substring(2)));
  }
}
