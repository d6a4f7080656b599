package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the tutorial's commands in an empty folder, and expects what the page shows. */
@Tag("slow")
class TutorialIT {
  /** A prompt, a command whose further lines are indented, and the output up to the next prompt. */
  private static final Pattern STEP = Pattern.compile("(?m)^\\$ (.*\n(?: .*\n)*)((?:[^$].*\n)*)");

  @TempDir Path folder;

  private record Step(String command, List<String> shown) {
    boolean fails() {
      return shown.stream().anyMatch(line -> line.startsWith("outpace: "));
    }
  }

  @Test
  void everyCommandPrintsWhatThePageShows() throws IOException {
    List<Step> steps =
        MarkdownPage.read(Outpace.ROOT.resolve("docs/tutorial.md")).blocks("console").stream()
            .flatMap(TutorialIT::steps)
            .toList();
    assertThat(steps).anyMatch(Step::fails).anyMatch(step -> step.command.contains("--top"));
    Files.createSymbolicLink(folder.resolve("outpace"), Outpace.HOME.resolve("bin/outpace"));

    try {
      steps.forEach(this::check);
    } finally {
      Outpace.run("cluster", "down", "--dir", folder.resolve(".outpace"));
    }
    assertThat(folder.resolve("Y.npy")).isNotEmptyFile();
  }

  private static Stream<Step> steps(String block) {
    assertThat(STEP.matcher(block).replaceAll("")).as("what belongs to no command").isEmpty();
    return STEP.matcher(block)
        .results()
        .map(step -> new Step(step.group(1), step.group(2).lines().toList()));
  }

  private void check(Step step) {
    ProcessBuilder shell = Outpace.program("sh", "-ec", step.command).directory(folder.toFile());
    Outpace.Result result = Outpace.run(shell, Map.of());

    assertThat(result.exitCode())
        .as("%s%s", step.command, result.err())
        .isEqualTo(step.fails() ? 1 : 0);
    if (!step.shown.isEmpty()) {
      assertThat((result.out() + result.err()).lines())
          .as(step.command)
          .containsSequence(step.shown);
    }
  }
}
