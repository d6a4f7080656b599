package dev.outpace.coordinator.edges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coordinator.core.catalog.ShardPlacement;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class ShardWaitTest {
  private static final long SECOND = 1_000_000_000;

  private final ShardWait wait = new ShardWait("m", 0);
  private int second;

  @Test
  void aNeededNodeIsWaitedForAsLongAsItsShardMoves() {
    assertThat(endsAt(t -> t >= 3600, t -> t / 20)).isEqualTo(3 * 3600);
  }

  @Test
  void aCrawlingNodeThatIsNotNeededGetsAShortGrace() {
    assertThat(endsAt(t -> t >= 2, t -> t)).isEqualTo(12);
  }

  @Test
  void aStalledNodeThatIsNotNeededEndsALongGrace() {
    assertThat(endsAt(t -> t >= 100, t -> Math.min(t, 100))).isEqualTo(125);
  }

  @Test
  void aStalledNodeThatIsNeededIsNamed() {
    assertThatThrownBy(() -> endsAt(t -> false, t -> Math.min(t, 5)))
        .hasMessageContainingAll("'m' has moved for 25 s", "without edge-2");
    assertThat(second).isEqualTo(30);
  }

  @Test
  void aPauseOfTheCoordinatorIsNoStall() {
    assertThat(wait.isOver(new ShardPlacement(false, List.of("edge-2"), 0), 3600 * SECOND))
        .isFalse();
  }

  private int endsAt(IntPredicate servable, IntUnaryOperator progress) {
    ShardPlacement placement;
    do {
      second++;
      placement =
          new ShardPlacement(servable.test(second), List.of("edge-2"), progress.applyAsInt(second));
    } while (!wait.isOver(placement, second * SECOND));
    return second;
  }
}
