package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DemoIT {
  @Test
  void racesTheSchemesAndChecksEveryAnswer(@TempDir Path folder) {
    Outpace.Result demo = Outpace.run("demo", "--requests", 10, "--out", folder).ok();

    assertThat(demo.err()).contains("5 edge nodes and 1 user process", "stretched 3 times");
    assertThat(demo.out() + demo.err()).doesNotContain("WARNING", "[warning]");
    assertThat(demo.out())
        .contains("rateless-ir (the paper's)", "uncoded", "x as fast")
        .containsPattern("([23]0) requests: \\1 answers checked and right, 0 wrong")
        .contains("Report: " + folder.resolve("report.html"));
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }
}
