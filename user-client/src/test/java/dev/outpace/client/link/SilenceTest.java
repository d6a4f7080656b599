package dev.outpace.client.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class SilenceTest {
  @Test
  void countsItsOwnersTicksAndNotAnHourInWhichTheOwnerSlept() {
    Silence silence = new Silence();
    silence.restart(0);

    assertThat(silence.read(250_000_000)).hasMillis(250);
    assertThat(silence.read(500_000_000)).hasMillis(500);
    long later = Duration.ofHours(1).toNanos();
    assertThat(silence.read(later)).hasMillis(1500);

    silence.skipTo(2 * later);
    assertThat(silence.read(2 * later + 100_000_000)).hasMillis(1600);

    silence.restart(later);
    assertThat(silence.read(later + 1_000_000)).hasMillis(1);
  }
}
