package dev.outpace.client.process;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The first bytes in each direction between the driver and a user process. */
public final class Handshake {
  /** "outpace" and the protocol's version. */
  private static final long GREETING = 0x6f75_7470_6163_6501L;

  private static final int MOST_NOISE_BYTES = 1 << 16;

  private Handshake() {}

  public static void offer(OutputStream out) throws IOException {
    new DataOutputStream(out).writeLong(GREETING);
    out.flush();
  }

  /**
   * Reads past the greeting, and past whatever a login script or the JVM printed before it.
   *
   * @return false if the stream ends, or goes on, without one
   */
  public static boolean await(InputStream in) throws IOException {
    long last = 0;
    for (int count = 0; count < MOST_NOISE_BYTES && last != GREETING; count++) {
      int next = in.read();
      if (next < 0) {
        return false;
      }
      last = last << 8 | next;
    }
    return last == GREETING;
  }
}
