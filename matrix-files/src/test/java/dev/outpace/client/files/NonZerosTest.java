package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.outpace.client.MatrixSource;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NonZerosTest {
  private static List<String> entries(MatrixSource matrix) throws IOException {
    List<String> entries = new ArrayList<>();
    NonZeros.read(
        matrix,
        (row, cols, values, count) -> {
          for (int i = 0; i < count; i++) {
            entries.add(row + "," + cols[i] + "=" + values[i]);
          }
        });
    return entries;
  }

  @Test
  void everySourceGivesTheSameEntries() throws IOException {
    String coordinates =
        "%%MatrixMarket matrix coordinate real general\n3 2 3\n3 2 7\n3 1 -1\n1 2 5";
    for (MatrixSource matrix :
        List.of(
            Samples.open(coordinates),
            Samples.open("0;5\n0;0\n-1;7"),
            MatrixFiles.ofColumns(Samples.matrix("0 0 -1 / 5 0 7")))) {
      assertThat(entries(matrix)).containsExactly("0,1=5.0", "2,0=-1.0", "2,1=7.0");
    }
  }

  /** Dense rows come from a band of 32 MiB, so a read that allocates far less made none. */
  @Test
  void aCoordinateFileIsNeverMadeDense() throws IOException {
    MatrixFile file =
        Samples.open(
            "%%MatrixMarket matrix coordinate pattern general\n30000 10000 2\n30000 10000\n1 2");
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    List<String> entries = entries(file);
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertThat(entries).containsExactly("0,1=1.0", "29999,9999=1.0");
    assertThat(allocated).isBetween(1L, 8L << 20);
  }
}
