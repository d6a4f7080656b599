package dev.outpace.cli.common;

import dev.outpace.coding.plan.Rates;
import picocli.CommandLine.ITypeConverter;

/** Reads a flag's value as a decimal or a fraction. */
public final class RateConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) throws Exception {
    return Converters.of(Rates::parse).convert(text);
  }
}
