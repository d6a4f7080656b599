package dev.outpace.cli.common;

import dev.outpace.coding.BadInputException;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Lets picocli show a parser's own complaint about a flag's value. */
public final class Converters {
  private Converters() {}

  public static <T> ITypeConverter<T> of(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (BadInputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }
}
