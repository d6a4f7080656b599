package dev.outpace.client.files.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** The user's {@code ReadOptions} as the readers see them. A null is to be found from the file. */
public record ReadSettings(
    @Nullable String tensor,
    @Nullable Boolean header,
    @Nullable Boolean rowNames,
    @Nullable Integer indexColumns,
    @Nullable Boolean bits,
    @Nullable Character delimiter,
    @Nullable Boolean decimalComma,
    @Nullable Charset encoding,
    int skipLines,
    boolean trace,
    @Nullable String traceColumns,
    String flagPrefix) {

  /** A flag as the user would have to type it. */
  public String flag(String name, String value) {
    return "--" + name + " " + flagPrefix + value;
  }

  /** Both ways to type a flag that takes yes or no. */
  public String yesOrNo(String name) {
    return flag(name, "yes") + " or " + flag(name, "no");
  }
}
