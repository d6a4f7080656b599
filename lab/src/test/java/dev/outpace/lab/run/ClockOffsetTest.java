package dev.outpace.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClockOffsetTest {
  private static final long AHEAD = -7_000_000_000_000L;

  private static void trip(ClockOffset clock, long at, long there, long back, long ahead) {
    long arrived = at + there + ahead;
    clock.observe(at, arrived, arrived + 5000, at + there + 5000 + back);
  }

  @Test
  void trustsTheShortestRoundTrip() {
    ClockOffset clock = new ClockOffset();
    trip(clock, 0, 9000, 100, AHEAD);
    trip(clock, 20_000, 100, 100, AHEAD);
    trip(clock, 40_000, 100, 9000, AHEAD);

    assertThat(clock.theirs(123)).isEqualTo(123 + AHEAD);
  }

  @Test
  void followsAClockThatDrifts() {
    ClockOffset clock = new ClockOffset();
    trip(clock, 0, 100, 100, AHEAD);
    trip(clock, 60_000_000_000L, 5000, 5000, AHEAD + 3_000_000);

    assertThat(clock.theirs(0)).isEqualTo(AHEAD + 3_000_000);
  }
}
