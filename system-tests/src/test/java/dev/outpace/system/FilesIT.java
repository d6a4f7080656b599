package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only real commands show about files: row names between commands, and a small heap. */
@Tag("slow")
class FilesIT {
  @TempDir Path temp;

  @Test
  void aRankingHasTheRowNamesOfTheLoadThatIsTheModel() throws IOException {
    Live live = Live.shared();
    Path w = Files.writeString(temp.resolve("W.vec"), "3 2\nthe 1 2\n# 9 4\nking 5 3\n");
    Path x = Files.writeString(temp.resolve("x.csv"), "2\n3\n");
    try {
      live.command("model", "load", "words", w).ok();
      assertThat(best(live, x)).containsExactly("#", "king");

      // Another client replaces the model, and the names that were kept are not its names.
      live.load("words", new Weights(Field.INT, 3, 2, 1), "uncoded");
      assertThat(best(live, x)).isEmpty();
      assertThat(best(live, x, "--labels-from", w)).hasSize(2).isSubsetOf("the", "#", "king");

      live.command("model", "drop", "words").ok();
      assertThat(live.dir().resolve("row-names")).isEmptyDirectory();
    } finally {
      live.reset();
    }
  }

  private static List<String> best(Live live, Path x, Object... flags) {
    Stream<Object> words = Stream.of("infer", "words", x, "--top", 2, "--json");
    return live.command(Stream.concat(words, Stream.of(flags)).toArray())
        .json()
        .get("top")
        .findValuesAsText("label");
  }

  /** The line is a hole in a sparse file, past a start that is long enough to pass for text. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "inspect {}; ''; characters on line 1",
        "inspect {}; %%MatrixMarket matrix array real general|1 1|; characters on line 3",
        "inspect {}; # name: W|# type: scalar|; characters on line 3",
        "inspect {}; 3 2|2 2|1 2 0|2 1|; characters on line 5",
        "inspect {}; 9 1|the 1|of 2|; characters on line 4",
        "plan --delay trace:{}; n1,n2|; characters on line 2",
        "bench {}; 'title: '; limit of 1 MiB",
        "scheme check {}; 'name: '; limit of 1 MiB",
        "cluster up --dir {}.dir --hosts {}; ''; is not a hosts file"
      })
  void aHugeLineIsRefusedWithinASmallHeap(String command, String start, String cause)
      throws IOException {
    Path file = temp.resolve("huge.txt");
    Files.writeString(file, start.replace('|', '\n') + "1,".repeat(1000));
    try (RandomAccessFile grown = new RandomAccessFile(file.toFile(), "rw")) {
      grown.setLength(300_000_000);
    }
    Object[] words =
        Stream.of(command.split(" ", -1))
            .map(word -> word.replace("{}", file.toString()))
            .toArray();
    Outpace.Result result =
        Outpace.run(
            Outpace.command(words),
            Map.of("OUTPACE_CLIENT_JAVA_OPTS", "-Xmx128m", "OUTPACE_BENCH_JAVA_OPTS", "-Xmx128m"));
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(cause).doesNotContain("\tat ");
  }
}
