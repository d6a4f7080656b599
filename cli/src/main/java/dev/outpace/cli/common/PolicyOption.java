package dev.outpace.cli.common;

import dev.outpace.coding.policy.Policies;
import dev.outpace.coding.policy.Policy;
import picocli.CommandLine.ITypeConverter;

/** Reads {@code --policy}. */
public final class PolicyOption implements ITypeConverter<Policy> {
  public static final String HELP =
      "How far a node may go: all, its whole queue, or quotas, its share until another lags (default: all under --pace paper, and else quotas)";

  @Override
  public Policy convert(String text) throws Exception {
    return Converters.<Policy>of(Policies::named).convert(text);
  }
}
