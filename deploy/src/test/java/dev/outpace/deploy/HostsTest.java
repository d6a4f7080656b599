package dev.outpace.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostsTest {
  @Test
  void theExampleNamesRolesAndOptions() {
    Hosts hosts = Hosts.read(Path.of("hosts.example"));
    assertThat(hosts.with("edge"))
        .extracting(Host::name)
        .containsExactly(
            "node1.example.org", "node2.example.org", "node2.example.org", "pi@node3.example.org");
    assertThat(hosts.with("edge").get(3).javaHome()).isEqualTo("/opt/jdk 17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatWindowsEditorsWrite(String charset, @TempDir Path dir) throws IOException {
    String text = "\uFEFFa\tcoordinator # head\r\n\r\n  fd00::2 edge dir=~/x#1";
    Path file = Files.writeString(dir.resolve("hosts"), text, Charset.forName(charset));
    assertThat(Hosts.read(file).all())
        .containsExactly(
            new Host("a", List.of("coordinator"), "", "", "", ""),
            new Host("fd00::2", List.of("edge"), "", "./x#1", "", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-v edge | for a host",
        "b;c edge | for a host",
        "$(b) edge | for a host",
        "b:22 edge | ssh configuration",
        "b:2 | may be MPI's count of processes; write the role edge once for each node",
        "b slots=2 max_slots=4 | may be MPI's count",
        "b | no role",
        "b egde | use the roles",
        "b edge dir= | use the roles",
        "b edge dir=x dir=y | twice",
        "b edge dir=\"x | quote",
        "b edge address=c:1 | without a port",
        "a edge | again"
      })
  void aBadLineIsNamed(String line, String complaint) {
    assertThatThrownBy(() -> new Hosts("a coordinator edge\n" + line, "hosts"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("Line 2 of hosts")
        .hasMessageContaining(complaint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a edge", "a coordinator"})
  void needsACoordinatorAndAnEdge(String text) {
    assertThatThrownBy(() -> new Hosts(text, "hosts")).hasMessageContaining("at least one host");
  }

  @Test
  void coordinatorsAreNumberedInTheOrderOfTheFile() {
    Hosts hosts = new Hosts("a edge\nb coordinator\nc coordinator coordinator", "hosts");
    assertThat(hosts.with("coordinator")).extracting(Host::name).containsExactly("b", "c", "c");
    assertThatThrownBy(() -> new Hosts("a edge" + " coordinator".repeat(10), "hosts"))
        .hasMessageContaining("at most 9 times");
  }
}
