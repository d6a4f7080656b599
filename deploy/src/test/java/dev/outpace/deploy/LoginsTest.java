package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of ssh's complaints are worth another try. */
class LoginsTest {
  private static final String DROPPED =
      "kex_exchange_identification: Connection closed by remote host";

  private final AtomicInteger attempts = new AtomicInteger();

  private String loginThatFailsOnce(String complaint) throws IOException {
    return Logins.paced(
        () -> {
          if (attempts.incrementAndGet() == 1) {
            throw new IOException(complaint);
          }
          return "logged in";
        });
  }

  @Test
  void aBusyServerIsTriedAgain() throws IOException {
    assertThat(loginThatFailsOnce(DROPPED)).isEqualTo("logged in");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ssh: connect to host a port 22: Connection refused",
        "Host key verification failed. " + DROPPED,
        "me@jump: Permission denied (publickey). " + DROPPED,
        "channel 0: open failed: connect failed: No route to host " + DROPPED
      })
  void aLastingFailureIsReportedAtOnce(String complaint) {
    assertThatThrownBy(() -> loginThatFailsOnce(complaint)).hasMessage(complaint);
  }
}
