package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SystematicRatelessTest {
  private static final Setting SETTING =
      Setting.PAPER.withRows(5003).withArithmetic(Arithmetic.PRIME);

  @Test
  void isWhatALargeModelOverGfpGets() {
    for (String flags : new String[] {"", "--storage 0.6,0.6,0.3,0.3,0.2", "--outer-rate 0.5"}) {
      Design design = Plans.plan(SETTING, "rateless-ir", flags).design();
      assertThat(design.code()).isInstanceOf(AccumulateSpec.class);
      assertThat(design.toleratedFailures()).isPositive();
      Plans.assertSound(SETTING, design, new Random(1));
    }
  }

  @Test
  void leavesTheLtCodeToThoseWhoAskForIt() {
    assertThat(Plans.plan(SETTING, "rateless-ir", "--overhead 0.2").design().code())
        .isInstanceOf(LtSpec.class);
  }
}
