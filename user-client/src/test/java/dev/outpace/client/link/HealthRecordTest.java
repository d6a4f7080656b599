package dev.outpace.client.link;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HealthRecordTest {
  private static final long MS = 1_000_000;

  private final HealthRecord ours = new HealthRecord();

  @Test
  void aCoordinatorLosesOnlyToACheckThatWasSentWellAfterItsOwn() {
    ours.asked(0);

    // However late that answer comes, as it does on a slow link or after the client's own pause.
    assertThat(ours.losesTo(0, 0, 9_000 * MS)).isFalse();
    assertThat(ours.losesTo(39 * MS, 0, 41 * MS)).isFalse();
    assertThat(ours.losesTo(40 * MS, 0, 41 * MS)).isTrue();
  }

  @Test
  void aCoordinatorThatAnswersNeverLoses() {
    ours.asked(0);
    ours.answered(true, 0, MS);

    assertThat(ours.inDoubt(5_000 * MS)).isFalse();
    assertThat(ours.losesTo(5_000 * MS, 0, 5_001 * MS)).isFalse();
  }

  @Test
  void aSlowPastBuysTimeButLessThanASecond() {
    ours.answered(true, 0, 100 * MS);
    ours.asked(1_000 * MS);
    assertThat(ours.losesTo(1_199 * MS, 0, 1_200 * MS)).isFalse();
    assertThat(ours.losesTo(1_200 * MS, 0, 1_201 * MS)).isTrue();

    ours.answered(true, 1_000 * MS, 9_000 * MS);
    ours.asked(10_000 * MS);
    assertThat(ours.losesTo(10_500 * MS, 0, 10_501 * MS)).isTrue();
  }

  @Test
  void bytesOnTheQueryStreamAreASignOfLife() {
    ours.asked(0);
    ours.heard(300 * MS);
    ours.heard(-MS);

    assertThat(ours.losesTo(320 * MS, 0, 321 * MS)).isFalse();
    assertThat(ours.losesTo(340 * MS, 0, 341 * MS)).isTrue();
  }

  @Test
  void eachMoveThatBroughtNoAnswerDoublesThePatience() {
    ours.asked(0);

    assertThat(ours.losesTo(319 * MS, 3, 320 * MS)).isFalse();
    assertThat(ours.losesTo(320 * MS, 3, 321 * MS)).isTrue();
  }

  @Test
  void notServingCountsAtOnceAndIsThenForgotten() {
    ours.asked(0);
    ours.answered(false, 0, MS);

    assertThat(ours.losesTo(0, 0, 2 * MS)).isTrue();
    assertThat(ours.losesTo(0, 1, 2 * MS)).as("after a move in vain").isFalse();
    assertThat(ours.losesTo(0, 1, 41 * MS)).as("after a move in vain, and a wait").isTrue();
    assertThat(ours.losesTo(2_000 * MS, 0, 2_001 * MS)).isFalse();
  }
}
