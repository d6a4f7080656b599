package dev.outpace.client.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.client.link.Reply;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.v1.Trace;
import dev.outpace.v1.UserNote.Verdict;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class VerdictsTest {
  private static final Matrix ROW = Arithmetic.BINARY.zeros(1, 8);

  /** A user who sent at 0. */
  private static Verdict user(
      boolean crowded, long arrived, long began, long done, Optional<String> flaw) {
    Vectors vectors =
        new Vectors() {
          @Override
          public Matrix x() {
            return ROW;
          }

          @Override
          public Optional<String> flaw(Matrix y) {
            return flaw;
          }
        };
    Reply reply =
        new Reply(
            ROW, Trace.getDefaultInstance(), "inactivation", began - arrived, done - began, done);
    return new Exchange(vectors, 8, crowded, 0, 0, done, reply, null).judge(1);
  }

  @Test
  void usersWhoDecodeInTurnDoNotPayForEachOther() {
    Verdict request =
        Verdicts.worst(
            List.of(
                user(true, 100, 100, 110, Optional.empty()),
                user(true, 101, 110, 125, Optional.empty()),
                user(true, 102, 125, 135, Optional.empty())));

    assertThat(request.getWallNanos()).isEqualTo(101 + 15);
    assertThat(request.getUserDecodeNanos()).isEqualTo(15);
    assertThat(request.getWallNanos() + request.getUserWaitNanos()).isEqualTo(135);
    assertThat(request.getDecoding()).isEqualTo("inactivation");
  }

  @Test
  void aDeviceThatWaitsForItselfPays() {
    assertThat(user(false, 100, 120, 130, Optional.empty()).getWallNanos()).isEqualTo(130);
  }

  @Test
  void oneWrongAnswerMakesTheRequestWrong() {
    Verdict request =
        Verdicts.worst(
            List.of(
                user(true, 1, 1, 2, Optional.of("Row 1 differs.")),
                user(true, 50, 50, 60, Optional.empty())));

    assertThat(request.getStatus()).isEqualTo(Verdict.Status.WRONG);
  }
}
