package dev.outpace.runtime;

import java.util.Locale;

/** Whose token a call carries. */
public enum Role {
  ADMIN,
  EDGE,
  USER;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
