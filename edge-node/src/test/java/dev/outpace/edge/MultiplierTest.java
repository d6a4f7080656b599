package dev.outpace.edge;

import static dev.outpace.coding.matrix.Arithmetic.PRIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.runtime.wire.Matrices;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MultiplierTest {
  @Test
  void aLongRangeIsGivenUpAfterOnePanelForEachThread() {
    SplittableRandom random = new SplittableRandom(1);
    Matrix w = PRIME.random(2100, 512, random);
    Matrix x = PRIME.zeros(200, 512);
    for (int vector = 0; vector < x.rows(); vector++) {
      x.set(vector, vector, 1);
    }
    Shard shard = Kernel.plain().newShard(PRIME, w.rows(), w.cols());
    shard.put(0, w);
    Multiplier multiplier = new Multiplier(shard, Matrices.pack(x), 2);
    Matrix expected = w.rowRange(5, 2100).columnRange(0, 200).transpose();

    assertThat(Matrices.unpack(multiplier.rows(5, 2100, () -> true).products(), PRIME))
        .isEqualTo(expected);
    Multiplier.Outcome stopped = multiplier.rows(5, 2100, () -> false);
    assertThat(stopped.rows()).isEqualTo(2 * shard.panelRows() - 5);
    assertThat(stopped.products()).isNull();
  }
}
