package dev.outpace.deploy;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Paces the logins to other hosts. By default sshd starts to drop connections once ten have not yet
 * authenticated (MaxStartups), and hosts behind a jump host all count against that one.
 */
final class Logins {
  static final int AT_ONCE = 6;
  static final int ATTEMPTS = 6;

  /** No attempt is repeated after this long, so a host that hangs is not waited for many times. */
  private static final Duration RETRYING = Duration.ofSeconds(9);

  /** How ssh reports a server that hung up before the key exchange. */
  private static final Pattern DROPPED =
      Pattern.compile("(kex|ssh)_exchange_identification|Connection (closed|reset) by");

  /** A jump host that has refused us, or cannot reach the host, ends in those words too. */
  private static final Pattern LASTING =
      Pattern.compile("open failed|denied|verification failed|resolve|refused|No route");

  /** Every holder's wait has a deadline, so the wait for a turn ends too. */
  private static final Semaphore TURNS = new Semaphore(AT_ONCE, true);

  interface Login<T> {
    T attempt() throws IOException;
  }

  private Logins() {}

  /** Logs in when it is this one's turn, and again if the server was merely busy. */
  static <T> T paced(Login<T> login) throws IOException {
    TURNS.acquireUninterruptibly();
    try {
      Deadline deadline = Deadline.after(RETRYING);
      for (int attempt = 1; ; attempt++) {
        try {
          return login.attempt();
        } catch (IOException e) {
          if (attempt == ATTEMPTS || deadline.passed() || !dropped(e)) {
            throw e;
          }
        }
        // At random, so that those who were dropped together do not come back together.
        long millis = 50L << attempt;
        Tasks.pause(Duration.ofMillis(ThreadLocalRandom.current().nextLong(millis, 2 * millis)));
      }
    } finally {
      TURNS.release();
    }
  }

  private static boolean dropped(IOException error) {
    String complaint = String.valueOf(error.getMessage());
    return DROPPED.matcher(complaint).find() && !LASTING.matcher(complaint).find();
  }
}
