package dev.outpace.coding.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.scheme.Design;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccumulateIrTest {
  private static final Setting SETTING =
      Setting.PAPER.withRows(5003).withArithmetic(Arithmetic.PRIME);

  @ParameterizedTest
  @ValueSource(strings = {"", "--storage 0.6,0.6,0.3,0.3,0.2", "--outer-rate 0.5"})
  void eachNameHasItsOwnCode(String flags) {
    Design design = Plans.plan(SETTING, "accumulate-ir", flags).design();
    assertThat(design.code().kind()).isEqualTo("repeat-accumulate");
    assertThat(design.toleratedFailures()).isPositive();
    Plans.assertSound(SETTING, design, new Random(1));
    assertThat(Plans.plan(SETTING, "rateless-ir", flags).design().code().kind()).isEqualTo("lt");
  }

  @ParameterizedTest
  @ValueSource(ints = {600, 1000, 2003})
  void aShortCodeSurvivesWhatItClaims(int rows) {
    Setting setting = SETTING.withRows(rows);
    Design design = Plans.plan(setting, "accumulate-ir", "--outer-rate 1/3").design();
    assertThat(design.code().kind()).isEqualTo("repeat-accumulate");
    assertThat(design.toleratedFailures()).isPositive();
    for (int seed = 0; seed < 10; seed++) {
      Plans.assertSound(setting, design, new Random(seed));
    }
  }

  @Test
  void whereTheCodeCannotHelpTheUserHearsWhy() {
    assertThat(Plans.plan(SETTING.withRows(300), "accumulate-ir", "").notices())
        .anyMatch(notice -> notice.contains("plain repetition, because k = 300 is too small"));
    assertThatThrownBy(() -> Plans.plan(SETTING, "accumulate-ir", "--outer-rate 0.95"))
        .hasMessageContaining("too few rows to decode");
    assertThatThrownBy(() -> Plans.plan(Setting.PAPER, "accumulate-ir", ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no code for the field gf2");
  }
}
