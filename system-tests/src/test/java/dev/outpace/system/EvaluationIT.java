package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs docs/evaluation.md as it is written. */
@Tag("slow")
class EvaluationIT {
  @TempDir Path folder;

  private String shell(String script, Map<String, String> environment) {
    return Outpace.run(Outpace.program("sh", "-ec", script).directory(folder.toFile()), environment)
        .ok()
        .out();
  }

  @Test
  void aFamilyOfCodesBecomesATableAndThreeFigures() throws IOException {
    Needs.file("/usr/lib/python3/dist-packages/numpy");
    Needs.file("/usr/bin/pdflatex");
    Needs.file("/usr/bin/pdftotext");
    MarkdownPage page = MarkdownPage.read(Outpace.ROOT.resolve("docs/evaluation.md"));
    Files.createSymbolicLink(folder.resolve("outpace"), Outpace.HOME.resolve("bin/outpace"));
    Files.writeString(folder.resolve("codes.py"), page.blocks("python").get(0));
    Files.writeString(folder.resolve("evaluation.yaml"), page.blocks("yaml").get(0));
    Files.writeString(folder.resolve("paper.tex"), page.blocks("tex").get(0));
    String script = String.join("", page.blocks("sh")).replace("python3 ", "/usr/bin/python3 ");

    String printed =
        shell(
            "exec </dev/null\n" + script,
            Map.of("OUTPACE_CLIENT_JAVA_OPTS", "-Xlog:class+load:file=classes-%p.log"));

    assertThat(printed).contains("Output written on paper.pdf").doesNotContain("Overfull");
    String paper = shell("pdftotext paper.pdf -", Map.of());
    assertThat(paper).contains("Table 1", "Figure 3");
    // Each is in the table and on a figure.
    for (String axis : new String[] {"Edge nodes", "that a node stores", "straggling delay (ms)"}) {
      assertThat(paper.split(Pattern.quote(axis), -1)).as(axis).hasSize(1 + 2);
    }
    assertThat(paper.split("sparse", -1)).as("one curve in each").hasSize(1 + 4);
    assertThat(shell("pdffonts results/charts/nodes-mean.pdf", Map.of()))
        .containsPattern("LiberationSans .* yes yes yes");
    assertThat(
            shell(
                "grep -ho 'org.jfree.chart.JFreeChart \\|sun.font.\\w*Manager\\w*' classes-*.log",
                Map.of()))
        .as("one of the two commands draws, without the system's fonts")
        .isEqualToIgnoringWhitespace("org.jfree.chart.JFreeChart");
  }
}
