package dev.outpace.cli.common;

import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.experiment.Parameter;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The flags that settle how a file is read. A plain value holds for every file of the command; one
 * that starts with {@code W=} or {@code X=} holds for that file alone, and wins.
 */
public final class FileOptions {
  private static final String MODEL = "W=";
  private static final String INPUT = "X=";

  @Option(
      names = "--tensor",
      paramLabel = "NAME",
      description =
          "The array or variable to read from an .npz, safetensors, MATLAB or Octave file. In this"
              + " and the other file flags, W=VALUE or X=VALUE sets one file alone.")
  List<String> tensor = new ArrayList<>();

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether a table's first row names its columns (default: detected).")
  List<String> header = new ArrayList<>();

  @Option(
      names = "--row-names",
      paramLabel = "yes|no",
      description = "Whether a table's first column names its rows (default: detected).")
  List<String> rowNames = new ArrayList<>();

  @Option(
      names = "--index-columns",
      paramLabel = "N",
      description = "How many columns at a table's left are not values (default: detected).")
  List<String> indexColumns = new ArrayList<>();

  @Option(
      names = "--bits",
      paramLabel = "yes|no",
      description = "Whether 0110 in a table is four values (default: detected).")
  List<String> bits = new ArrayList<>();

  @Option(
      names = "--delimiter",
      paramLabel = "MARK",
      description = "comma, semicolon, tab, space, or one character (default: detected).")
  List<String> delimiter = new ArrayList<>();

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "A table's decimal mark (default: detected).")
  List<String> decimal = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of text, such as windows-1252 (default: UTF-8, -16 or -32).")
  List<String> encoding = new ArrayList<>();

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      description = "Lines to pass over at the top of a table (default: titles and comments).")
  List<String> skipLines = new ArrayList<>();

  /** No flag of its own sets this, since most commands that read files read no trace. */
  private @Nullable String traceColumns;

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  /** The flags that an experiment has as its keys. */
  public static FileOptions of(Map<Parameter, String> keys) {
    FileOptions options = new FileOptions();
    options.traceColumns = keys.get(Parameter.TRACE_COLUMNS);
    String[] flags =
        Parameter.READING.stream()
            .filter(key -> !key.equals(Parameter.TRACE_COLUMNS))
            .flatMap(
                key ->
                    keys.getOrDefault(key, "").lines().map(value -> "--" + key.key() + "=" + value))
            .toArray(String[]::new);
    return CommandLine.populateCommand(options, flags);
  }

  /**
   * All that was typed for one flag, as the value of a key: a line for each, none of them blank.
   */
  public static String asOneValue(List<String> typed) {
    return typed.stream()
        .map(
            value ->
                value.replaceFirst("^([WX]=)? $", "$1space").replaceFirst("^([WX]=)?\t$", "$1tab"))
        .collect(Collectors.joining("\n"));
  }

  /** How to read W. */
  public ReadOptions forModel() {
    return options(MODEL);
  }

  /** How to read X. */
  public ReadOptions forInput() {
    return options(INPUT);
  }

  /** How to read a delay trace. */
  public ReadOptions forOther() {
    return traceColumns == null ? options("") : options("").withTraceColumns(traceColumns);
  }

  /** How to read labels, which share only the encoding with the other files. */
  public ReadOptions forLabels() {
    return pick(encoding, "")
        .map(name -> ReadOptions.AUTO.withEncoding(charset(name)))
        .orElse(ReadOptions.AUTO);
  }

  /** Opens a file and tells the user what was skipped. */
  public static MatrixFile open(Path path, ReadOptions options) throws IOException {
    MatrixFile file = MatrixFiles.open(path, options);
    file.notices().forEach(Console::notice);
    return file;
  }

  private ReadOptions options(String file) {
    boolean readsBoth = command != null && command.name().equals("run");
    ReadOptions options = ReadOptions.AUTO.withFlagPrefix(readsBoth ? file : "");
    options = pick(tensor, file).map(options::withTensor).orElse(options);
    options =
        pick(header, file).map(v -> yes("--header", v)).map(options::withHeader).orElse(options);
    options =
        pick(rowNames, file)
            .map(v -> yes("--row-names", v))
            .map(options::withRowNames)
            .orElse(options);
    options =
        pick(indexColumns, file)
            .map(v -> count("--index-columns", v, "columns"))
            .map(options::withIndexColumns)
            .orElse(options);
    options = pick(bits, file).map(v -> yes("--bits", v)).map(options::withBits).orElse(options);
    options =
        pick(delimiter, file).map(FileOptions::mark).map(options::withDelimiter).orElse(options);
    options =
        pick(decimal, file).map(FileOptions::comma).map(options::withDecimalComma).orElse(options);
    options =
        pick(encoding, file).map(FileOptions::charset).map(options::withEncoding).orElse(options);
    return pick(skipLines, file)
        .map(v -> count("--skip-lines", v, "lines"))
        .map(options::withSkipLines)
        .orElse(options);
  }

  private static Optional<String> pick(List<String> values, String file) {
    String own = null;
    String shared = null;
    for (String value : values) {
      if (!value.startsWith(MODEL) && !value.startsWith(INPUT)) {
        shared = value;
      } else if (!file.isEmpty() && value.startsWith(file)) {
        own = value.substring(file.length());
      }
    }
    return Optional.ofNullable(own != null ? own : shared);
  }

  private static boolean yes(String flag, String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "yes", "true" -> true;
      case "no", "false" -> false;
      default -> throw bad(flag, value, "yes or no");
    };
  }

  private static boolean comma(String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "comma", "," -> true;
      case "point", "dot", "." -> false;
      default -> throw bad("--decimal", value, "point or comma");
    };
  }

  private static char mark(String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (value.length() != 1) {
          throw bad("--delimiter", value, "comma, semicolon, tab, space or one character");
        }
        yield value.charAt(0);
      }
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw bad("--encoding", name, "a name such as utf-8, windows-1252 or shift_jis");
    }
  }

  private static int count(String flag, String value, String things) {
    if (!value.matches("\\d{1,9}")) {
      throw bad(flag, value, "a number of " + things);
    }
    return Integer.parseInt(value);
  }

  private static BadInputException bad(String flag, String value, String choices) {
    return new BadInputException(
        "'" + value + "' is not a value of " + flag + "; give " + choices + ".");
  }
}
