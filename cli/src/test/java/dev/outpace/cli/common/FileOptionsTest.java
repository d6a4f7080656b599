package dev.outpace.cli.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.files.MatrixFiles;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class FileOptionsTest {
  @TempDir Path folder;

  @CommandLine.Command(name = "run")
  static final class TwoFiles {
    @CommandLine.Mixin FileOptions files = new FileOptions();
  }

  private static FileOptions parse(String... words) {
    return CommandLine.populateCommand(new TwoFiles(), words).files;
  }

  @Test
  void aFlagForOneFileWinsOverTheSharedOne() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "0,1,2\n5,6,7\n");
    FileOptions options = parse("--header", "W=yes", "--header", "no");
    assertThat(MatrixFiles.open(table, options.forModel()).rows()).isEqualTo(1);
    assertThat(MatrixFiles.open(table, options.forInput()).rows()).isEqualTo(2);
    assertThatThrownBy(() -> MatrixFiles.open(table, parse().forInput()))
        .hasMessageContaining("--header X=yes");
  }

  @Test
  void aBadValueNamesTheChoices() {
    assertThatThrownBy(() -> parse("--decimal", "maybe").forModel())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("point or comma");
  }
}
