package dev.outpace.system;

import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives every {@code await()} that names no limit one that a busy machine can meet, in place of
 * Awaitility's ten seconds. JUnit applies this to all classes.
 */
public final class Patience implements BeforeAllCallback {

  @Override
  public void beforeAll(ExtensionContext context) {
    Awaitility.setDefaultTimeout(Live.PATIENCE);
  }
}
