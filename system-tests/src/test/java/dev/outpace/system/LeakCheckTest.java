package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.netty.shaded.io.netty.buffer.PooledByteBufAllocator;
import io.grpc.netty.shaded.io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.Test;

class LeakCheckTest {
  /** Read before any test here can load the check, so only JUnit can have done so. */
  private final ResourceLeakDetector.Level level = ResourceLeakDetector.getLevel();

  @Test
  void isOnWithoutBeingAskedForAndFailsOnAPlantedLeak() throws InterruptedException {
    assertThat(level).isEqualTo(ResourceLeakDetector.Level.PARANOID);
    PooledByteBufAllocator.DEFAULT.directBuffer(16).release();
    new LeakCheck().afterAll(null);

    plantLeak();

    assertThatThrownBy(() -> new LeakCheck().afterAll(null))
        .hasMessageContainingAll("never released", "plantLeak");
  }

  private static void plantLeak() {
    PooledByteBufAllocator.DEFAULT.directBuffer(16).writeInt(1);
  }
}
