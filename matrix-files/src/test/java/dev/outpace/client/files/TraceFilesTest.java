package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.client.files.table.DelayTrace;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file here holds the same delays, written another way. A bar ends a line. */
class TraceFilesTest {
  private static final double[][] DELAYS = Samples.matrix("5.5 11.5 / 1.5 70.5 / 2.5 4.5");

  @TempDir Path folder;

  private DelayTrace read(String lines, ReadOptions options) throws IOException {
    return TraceFiles.read(
        Files.writeString(folder.resolve("t.csv"), lines.replace('|', '\n')), options);
  }

  private static void assertHoldsTheDelays(DelayTrace trace) {
    assertThat(trace.millis()).hasDimensions(3, 2);
    for (int row = 0; row < 3; row++) {
      assertThat(trace.millis()[row]).containsExactly(DELAYS[row], within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5.5 11.5|1.5 70.5|2.5 4.5",
        "request,Time (ms),n1,n2|0,0,5.5,11.5|1,9,1.5,70.5|2,17,2.5,4.5",
        "jobid,iteration,latency_worker_1,latency_worker_2|1,1,5.5,11.5|1,2,1.5,70.5|2,1,2.5,4.5",
        "madrid,tokyo,status|5.5,11.5,ok|1.5,70.5,ok|2.5,4.5,ok",
        ",a,b|0,5.5,11.5|1,1.5,70.5|2,2.5,4.5",
        "year,month,day,a,b|2025,3,4,5.5,11.5|2025,3,4,1.5,70.5|2025,3,5,2.5,4.5",
        "2025,3,4,5.5,11.5|2025,3,4,1.5,70.5|2025,3,5,2.5,4.5",
        "4 Mar 2025 10:00:00 5.5 11.5|4 Mar 2025 10:01:00 1.5 70.5|5 Mar 2025 10:02:00 2.5 4.5",
        "time,n1,n2|4 Mar 2025 10:00,5.5,11.5|4 Mar 2025 10:01,1.5,70.5|4 Mar 2025 10:02,2.5,4.5",
        "time,n1 (s),n2 [us]|0,0.0055,11500|1,0.0015,70500|2,0.0025,4500",
        "n1 (s) n2 (s)|0.0055 0.0115|0.0015 0.0705|0.0025 0.0045",
        "a_ns,b_ms|5500000,11.5|1500000,70.5|2500000,4.5",
        "n1,n2|s,s|0.0055,0.0115|0.0015,0.0705|0.0025,0.0045",
        "a\uff08s\uff09,b\uff08ms\uff09|0.0055,11.5|0.0015,70.5|0.0025,4.5",
        "rtt_eu,rtt_us|5.5,11.5|1.5,70.5|2.5,4.5",
        "\"Time\",\"a\",\"b\"|2025-03-04 10:00:00,5.5 ms,11.5 ms|2025-03-04 10:01:00,1.5 ms,70.5 ms|2025-03-04 10:02:00,2.5 ms,4.5 ms",
        "5.5 ms 0.0115 s|1500 \u00b5s 70.5 ms|2.5ms 4.5ms",
        "a;b|5,5 ms;11,5 ms|1,5 ms;70,5 ms|2,5 ms;4,5 ms",
        "node1,5.5,1.5,2.5|node2,11.5,70.5,4.5",
        "host,1,2,3|paris,5.5,1.5,2.5|tokyo,11.5,70.5,4.5",
        "iter,worker,time|1,0,5.5|1,1,11.5|2,0,1.5|2,1,70.5|3,0,2.5|3,1,4.5",
        "req-1,5.5,11.5|req-2,1.5,70.5|req-3,2.5,4.5",
      })
  void readsWhatLeavesNoDoubt(String lines) throws IOException {
    assertHoldsTheDelays(read(lines, ReadOptions.AUTO));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          36000 5.5 11.5|36000 1.5 70.5|36001 2.5 4.5                     > 2-3
          36000.5 5.5 11.5|36002.1 1.5 70.5|36001.7 2.5 4.5               > 2-3
          17,1,5.5,11.5|17,2,1.5,70.5|9,1,2.5,4.5                         > 3-4
          n1,load,n2,n3x|5.5,9,11.5,7|1.5,3,70.5,1|2.5,9,4.5,7            > 1,3
          w1,w2,nflops|5.5,11.5,1.5|1.5,70.5,2.5|2.5,4.5,0.5              > 1-2
          paris,tokyo,mean|5.5,11.5,8.5|1.5,70.5,36.0|2.5,4.5,3.5         > 1-2
          t,a,b|ms,ms,ms|0,5.5,11.5|1,1.5,70.5|2,2.5,4.5                 > 2-3
          ann,5.5,11.5|bob,1.5,70.5|eve,2.5,4.5                           > 2-3
          a,b,c|5.5,11.5,10%|1.5,70.5,20%|2.5,4.5,5%                      > 1-2
          node,sent,took|n1,7.1,5.5|n2,7.2,11.5|n1,8.1,1.5|n2,8.2,70.5|n1,9.1,2.5|n2,9.2,4.5 > 3
          """)
  void refusesWhatIsInDoubtWithAFlagThatWorks(String lines, String columns) throws IOException {
    assertThatThrownBy(() -> read(lines, ReadOptions.AUTO))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".* --trace-columns " + columns + "[,.]( .*)?");
    assertHoldsTheDelays(read(lines, ReadOptions.AUTO.withTraceColumns(columns)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          100 7 9|100 3 4|101 8 2|105 3 9|105 6 1|109 7 7  > a clock or a counter
          1 7 9|2 3 4|3 8 2|1 3 9|2 6 1|3 7 7              > a clock or a counter
          n1 (s),n2|0.5,7|0.25,3                           > give each its unit
          a,b|1 s,7|2,3                                    > other cells have a unit
          n1,n2|5,7|6,NaN                                  > line 3, column 2
          n1,n2|5,7|6|8,9                                  > 1 cells on line 3
          time,n1,n2|0,5,7|1,6,8|mean,5.5,7.5              > could sum up the others
          node,ms|n1,5|n2,7|n1,6                           > give every node as many
          """)
  void refusesWithTheCause(String lines, String cause) {
    assertThatThrownBy(() -> read(lines, ReadOptions.AUTO))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void namedNodesAndMadeUpDelaysAreNotDoubted() throws IOException {
    assertThat(read("n1,n2|1,7.5|2,3.5|3,8.5", ReadOptions.AUTO).millis()).hasDimensions(3, 2);
    assertThat(read("5000,0,0|5000,0,0|5000,0,0", ReadOptions.AUTO).millis()).hasDimensions(3, 3);
  }

  @Test
  void columnsAreChosenByHeadingOrNumberInAnyOrder() throws IOException {
    String lines = "id,B (ms),a|1,11.5,5.5|2,70.5,1.5|3,4.5,2.5";
    for (String columns : new String[] {"a,b", "3,2", "A, 2", "a,B (ms)"}) {
      DelayTrace trace = read(lines, ReadOptions.AUTO.withTraceColumns(columns));
      assertHoldsTheDelays(trace);
      assertThat(trace.sources()).containsExactly("column 3 ('a')", "column 2 ('B')");
    }
    for (String columns : new String[] {"c", "0", "2-4", "3-2", "", ","}) {
      assertThatThrownBy(() -> read(lines, ReadOptions.AUTO.withTraceColumns(columns)))
          .hasMessageContainingAll("numbers from 1 to 3", "id,B,a");
    }
    assertHoldsTheDelays(
        read("7,5.5,11.5|7,1.5,70.5|9,2.5,4.5", ReadOptions.AUTO.withIndexColumns(1)));
  }

  @Test
  void aBinaryFileIsJudgedByItsValues() throws IOException {
    Path file = folder.resolve("t.npy");
    double[][] columns = {{36000, 36000, 36001}, {5.5, 1.5, 2.5}, {11.5, 70.5, 4.5}};
    MatrixFiles.write(file, MatrixFiles.ofColumns(columns), ValueType.FLOAT64, false);

    assertThatThrownBy(() -> TraceFiles.read(file, ReadOptions.AUTO))
        .hasMessageContaining("--trace-columns 2-3");
    assertThat(MatrixFiles.open(file, ReadOptions.AUTO.withTraceColumns("2-3")).toRows())
        .isDeepEqualTo(DELAYS);
  }
}
