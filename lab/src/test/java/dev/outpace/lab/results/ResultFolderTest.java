package dev.outpace.lab.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
  private static final RunRecord RUN =
      Samples.run("test", Samples.point(1, "none", Samples.kill(5)));
  private static final List<Row> ROWS =
      List.of(
          Samples.answered(1, Samples.FAST, 1, 0.0001, 12.3456),
          Samples.unanswered(Status.FAILED, 20, 1, "edge-1, edge-2 and \"more\" are gone."));

  @TempDir Path path;
  private ResultFolder folder;

  @BeforeEach
  void write() throws IOException {
    folder = Samples.write(path, RUN, ROWS);
  }

  private void edit(String name, UnaryOperator<String> change) throws IOException {
    Files.writeString(path.resolve(name), change.apply(Files.readString(path.resolve(name))));
  }

  @Test
  void readsBackWhatWasWritten() throws IOException {
    assertThat(folder.readRun()).isEqualTo(RUN);
    assertThat(folder.readRows()).isEqualTo(ROWS);
  }

  @Test
  void theCodeIsInEveryRowAndInTheSummary() throws IOException {
    assertThat(folder.readRows()).extracting(Row::code).containsOnly("reed-solomon-blocks");
    assertThat(Summary.of(RUN, ROWS).results())
        .extracting(Result::code)
        .containsExactly("reed-solomon-blocks");
  }

  @Test
  void aLastRowThatWasCutAnywhereIsLeftOut() throws IOException {
    String whole = Files.readString(path.resolve("requests.csv"));
    int lastRow = whole.lastIndexOf('\n', whole.length() - 2) + 1;
    for (int cut = lastRow; cut < whole.length() - 1; cut++) {
      Files.writeString(path.resolve("requests.csv"), whole.substring(0, cut));
      assertThat(folder.readRows()).as(whole.substring(lastRow, cut)).isEqualTo(ROWS.subList(0, 1));
    }
    Files.writeString(path.resolve("requests.csv"), whole.strip());
    assertThat(folder.readRows()).isEqualTo(ROWS);
  }

  @Test
  void aDamagedRowIsNamed() throws IOException {
    edit("requests.csv", text -> text.replace("12.3456", "soon"));

    assertThatThrownBy(folder::readRows)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Row 1 of");
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    edit("run.json", text -> text.replace("\"format_version\" : 3", "\"format_version\" : 4"));

    assertThatThrownBy(folder::readRun).hasMessageContaining("newer Outpace");
  }

  @Test
  void resultsStayUntilNewOnesBegin() throws IOException {
    assertThatThrownBy(() -> ResultFolder.create(path, false)).hasMessageContaining("--overwrite");

    ResultFolder.create(path, true).removeIfUnused();

    assertThat(folder.readRows()).isEqualTo(ROWS);
  }

  @Test
  void anErrorStaysOneLineOfText() {
    String line =
        new RequestsCsv(2).line(Samples.unanswered(Status.FAILED, 0, 1, "=SUM(A1)\nmore"));

    assertThat(line).endsWith(",'=SUM(A1) more,3\n").hasLineCount(1);
  }
}
