package dev.outpace.coordinator.core.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coordinator.core.batch.Facts.Rule;
import dev.outpace.coordinator.core.batch.Facts.Timing;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepTest {
  /** Counts are arrived, needed, coming and reachable; see {@link Facts}. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          too few so far               | COLLECTING     | PENDING | TOO_SOON | 4 10 30 30  |            | WORK
          the rule is met              | COLLECTING     | MET     | TOO_SOON | 10 10 30 30 |            | STOP_AND_DECODE
          enough, but not for the rule | COLLECTING     | PENDING | GOOD     | 14 10 30 30 |            | WORK
          cheap before the stop        | COLLECTING     | PENDING | GOOD     | 14 10 30 30 | early      | DECODE_EARLY
          dear before the stop         | COLLECTING     | PENDING | FAIR     | 10 10 30 30 | early      | WORK
          waived, and worth it         | COLLECTING     | WAIVED  | FAIR     | 10 10 30 30 |            | STOP_AND_DECODE
          waived, and more is near     | COLLECTING     | WAIVED  | TOO_SOON | 10 10 30 30 |            | WORK
          waived, and that is all      | COLLECTING     | WAIVED  | TOO_SOON | 10 10 10 30 |            | STOP_AND_DECODE
          waived, but too few          | COLLECTING     | WAIVED  | GOOD     | 9 10 30 30  |            | WORK
          the rank is in doubt         | COLLECTING     | WAIVED  | GOOD     | 10 10 30 30 | doubtful   | TRY
          met, and has failed          | COLLECTING     | MET     | GOOD     | 10 11 30 30 | doubtful   | WORK
          met, and one more has come   | COLLECTING     | MET     | GOOD     | 11 11 30 30 | doubtful   | TRY
          the last chance              | COLLECTING     | MET     | GOOD     | 30 11 30 30 | doubtful   | STOP_AND_DECODE
          all has failed               | COLLECTING     | MET     | GOOD     | 30 31 30 30 | doubtful   | FAIL
          all has failed, a node says  | COLLECTING     | MET     | GOOD     | 30 31 30 30 | unverified | VERIFY_FAILURE
          some has failed, a node says | COLLECTING     | MET     | GOOD     | 10 11 30 30 | unverified | WORK
          failed once, and not since   | COLLECTING     | PENDING | GOOD     | 30 11 30 30 | doubtful   | WORK
          a node is fetching its shard | COLLECTING     | WAIVED  | TOO_SOON | 8 10 8 16   |            | WORK
          too few nodes are left       | COLLECTING     | WAIVED  | TOO_SOON | 2 10 8 8    |            | FAIL
          one chunk short              | COLLECTING     | PENDING | HAND_OVER | 9 10 30 30 |            | HAND_OVER
          too late to hand over        | COLLECTING     | MET     | HAND_OVER | 10 10 30 30 |           | STOP_AND_DECODE
          waived, one chunk short      | COLLECTING     | WAIVED  | HAND_OVER | 10 10 30 30 |           | WORK
          the decoder's chunk is due   | HANDED_OVER    | PENDING | HAND_OVER | 9 10 30 30 |            | WORK
          and has come                 | HANDED_OVER    | MET     | GOOD     | 10 10 30 30 |            | CONFIRM
          another's came first         | HANDED_OVER    | MET     | HAND_OVER | 10 10 30 30 |           | TAKE_BACK
          the decoder has gone         | HANDED_OVER    | PENDING | TOO_SOON | 9 10 24 24  |            | TAKE_BACK
          decoding before the stop     | DECODING_EARLY | PENDING | GOOD     | 14 10 30 30 | early      | WORK
          the stop overtakes it        | DECODING_EARLY | MET     | GOOD     | 20 10 30 30 | early      | STOP
          the answer is early          | HOLDING        | PENDING | GOOD     | 14 10 30 30 | early      | WORK
          its stop has come            | HOLDING        | MET     | GOOD     | 20 10 30 30 | early      | SEND
          its stop cannot come         | HOLDING        | WAIVED  | GOOD     | 14 10 14 14 | early      | SEND
          nodes work during a try      | TRYING         | MET     | GOOD     | 12 10 30 30 | doubtful   | WORK
          a stop is not taken back     | DECODING       | PENDING | GOOD     | 10 10 30 30 |            | WAIT
          an answer outlives its nodes | DECODED        | PENDING | GOOD     | 0 10 0 0    |            | SEND
          so does one on its way       | SENDING        | WAIVED  | GOOD     | 0 10 0 0    |            | WAIT
          nobody waits                 | ENDED          | MET     | GOOD     | 10 10 30 30 |            | WAIT
          """)
  void decides(
      String situation,
      Phase phase,
      Rule rule,
      Timing timing,
      String counts,
      String flag,
      Step step) {
    int[] symbols = Arrays.stream(counts.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    boolean unverified = "unverified".equals(flag);
    Facts facts =
        new Facts(
            rule,
            timing,
            symbols[0],
            symbols[1],
            symbols[2],
            symbols[3],
            unverified || "doubtful".equals(flag),
            unverified);
    assertThat(Step.next(phase, facts, "early".equals(flag))).as(situation).isEqualTo(step);
  }
}
