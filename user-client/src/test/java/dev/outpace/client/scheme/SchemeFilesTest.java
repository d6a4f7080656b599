package dev.outpace.client.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.model.Setting;
import dev.outpace.coding.plan.FileScheme;
import dev.outpace.coding.plan.Scheme;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.WholeNodesRule;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables here, a slash stands for the end of a line. */
class SchemeFilesTest {
  private static final Setting THREE = Setting.PAPER.withEdges(3);

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  @BeforeEach
  void writeAGoodScheme() throws IOException {
    write("mine.yaml", "generator: G.csv/assignment: A.csv");
    write("G.csv", "1,0/0,1/1,1/1,0");
    write("A.csv", "1,2,3/4,0,0");
  }

  private Path write(String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name), lines.replace('/', '\n') + "\n");
  }

  private FileScheme read() {
    return SchemeFiles.read(folder.resolve("mine.yaml"), notices::add);
  }

  private Design design() {
    return read().trials(THREE, false).design();
  }

  private int[][] queues() {
    Assignment assignment = Assignment.of(design());
    return IntStream.range(0, 3).mapToObj(assignment::queue).toArray(int[][]::new);
  }

  @Test
  void readsTheMatricesBesideTheFile() {
    assertThat(design().scheme()).isEqualTo("mine");
    assertThat(design().code().symbolRows()).isEqualTo(5000);
    assertThat(design().stop()).isEqualTo(new DecodableRule());
    assertThat(queues()).isDeepEqualTo(new int[][] {{0, 3}, {1}, {2}});
    assertThat(notices).isEmpty();
  }

  @Test
  void aGeneratorMayBeRowsOfBitsOrATallAlist() throws IOException {
    Design fromCsv = design();
    write("G.csv", "10/01/11/10");
    assertThat(design()).isEqualTo(fromCsv);

    write("mine.yaml", "generator: G.alist/assignment: A.csv");
    write("G.alist", "2 4/3 2/3 2/1 1 2 1/1 3 4/2 3 0/1 0/2 0/1 2/1 0");
    assertThat(design()).isEqualTo(fromCsv);

    write("G.alist", "4 2/2 3/1 1 2 1/3 2/1 0/2 0/1 2/1 0/1 3 4/2 3 0");
    assertThatThrownBy(this::read).hasMessageContaining("as a parity-check matrix would be");
  }

  private void copy(String resource) throws IOException {
    Path root =
        Path.of(System.getProperty("outpace.root"), "user-client/src/test/resources/schemes");
    Files.copy(root.resolve(resource), folder.resolve(resource));
  }

  @Test
  void aVariableIsNamedAsTheRefusalSays() throws IOException {
    copy("code.mat");
    write("mine.yaml", "generator: code.mat");
    assertThatThrownBy(this::read)
        .hasMessageContainingAll("('G', 'H')", "'generator: {file: code.mat, variable: NAME}'");
    write("mine.yaml", "generator: {file: code.mat, variable: g}");
    assertThatThrownBy(this::read).hasMessageContainingAll("no variable 'g'", "variable: NAME");

    write("mine.yaml", "generator: {file: code.mat, variable: G}");
    Design named = design();

    write("G.csv", "1,0,0,0/0,1,0,0/0,0,1,0/0,0,0,1/1,1,0,1/1,0,1,1/0,1,1,1");
    write("mine.yaml", "generator: G.csv");
    assertThat(named).isEqualTo(design());
  }

  @Test
  void aParityCheckMatrixIsSuspectedInAnyFormat() throws IOException {
    copy("H.mat");
    write("mine.yaml", "generator: H.mat");
    assertThatThrownBy(this::read).hasMessageContaining("3 x 7, as a parity-check matrix would be");
  }

  @Test
  void noBreakSpacesAreSpacesExceptWithinAValue() throws IOException {
    String plain = "title: Short~run/stop:/  distinct: 3 /list:/  - [a, b]/  - { c: d, e: f }";
    Path spaced = write("a.yaml", plain.replace('~', '\u00a0'));
    Path pasted = write("b.yaml", plain.replaceAll("[ ~]", "\u00a0"));

    assertThat(YamlFile.read(pasted, "")).isEqualTo(YamlFile.read(spaced, ""));
    assertThat(YamlFile.read(pasted, "").get("title").asText()).isEqualTo("Short\u00a0run");
  }

  @Test
  void withoutAnAssignmentBlocksAreDealtInTurn() throws IOException {
    write("mine.yaml", "Name: My-Code/generator: G.csv/stop:/  whole_nodes: 2");

    assertThat(design().scheme()).isEqualTo("my-code");
    assertThat(design().stop()).isEqualTo(new WholeNodesRule(2));
    assertThat(queues()).isDeepEqualTo(new int[][] {{0, 3}, {1}, {2}});
  }

  @ParameterizedTest
  @CsvSource({"'{distinct: 3, total: 4}', 3, 4", "'{total: 3}', 2, 3", "'{distinct: 1}', 2, 2"})
  void countsMayBeLeftOut(String rule, int distinct, int total) throws IOException {
    write("mine.yaml", "generator: G.csv/stop: " + rule);

    assertThat(design().stop()).isEqualTo(new CountsRule(distinct, total, false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void heedsAByteOrderMark(String encoding) throws IOException {
    Files.write(
        folder.resolve("mine.yaml"), "\uFEFFname: a\r\ngenerator: G.csv\r\n".getBytes(encoding));

    assertThat(read().name()).isEqualTo("a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2,3/4,0,0",
        "1 2 3/4 0 0",
        "1.0e+00,2.0e+00,3.0e+00/4.0e+00,0.0e+00,0.0e+00",
        "node1,node2,node3/1,2,3/4,0,0",
        ",0,1,2/0,1,2,3/1,4,0,0",
        "%%MatrixMarket matrix coordinate integer general/2 3 4/1 1 1/1 2 2/1 3 3/2 1 4"
      })
  void everyFormOfATableGivesTheSameQueues(String table) throws IOException {
    write("A.csv", table);

    assertThat(queues()).isDeepEqualTo(new int[][] {{0, 3}, {1}, {2}});
    assertThat(notices.isEmpty()).isEqualTo(!table.startsWith("node") && !table.startsWith(","));
  }

  @Test
  void aFirstRowOrColumnThatCountsIsKept() throws IOException {
    write("mine.yaml", "generator: G.csv");
    write("G.csv", "0,1,2/1,1,1/2,4,8");

    assertThat(read().generator())
        .isEqualTo(Generator.of(new int[][] {{0, 1, 2}, {1, 1, 1}, {2, 4, 8}}));
    assertThat(notices).hasSize(2).allMatch(notice -> notice.endsWith("remove it."));
  }

  @Test
  void anAssignmentOfOneRowFromZeroGetsANotice() throws IOException {
    write("G.csv", "1,0/0,1/1,1");
    write("A.csv", "0,1,2");

    assertThat(read().notices(design())).singleElement().asString().contains("count them from 1");
  }

  @Test
  void aLargeSparseGeneratorStaysSparse() throws IOException {
    StringBuilder text =
        new StringBuilder("%%MatrixMarket matrix coordinate pattern general/300000 100000 300000");
    IntStream.range(0, 300_000)
        .forEach(row -> text.append('/').append(row + 1).append(' ').append(row / 3 + 1));
    write("G.mtx", text.toString());
    write("mine.yaml", "generator: G.mtx");

    assertThat(read().generator().entries()).isEqualTo(300_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          G.csv | 1,1/1,1/1,1/0,0 | has rank 1 over GF(2)
          G.csv | 1,0,1,1/0,1,1,0 | with a column for each coded block, transpose it
          G.csv | 1,0/0,1/1,2/1,0 | has 2 in row 3, column 2, which is outside the field GF(2); use --field int
          G.csv | 1,0/0,1/1,1/1,4294967296 | outside the field
          G.csv | 1,0/0,0.5/1,1/1,0 | has 0.5 in row 2, column 2, which is not a whole number
          G.csv | 1,O/0,1/1,1/1,0 | G.csv
          G.csv | %%MatrixMarket matrix coordinate pattern general/3000000 3000000 0 | past the limit
          G.csv | %%MatrixMarket matrix coordinate pattern general/1000001 2 0 | limit of 1,000,000 rows
          A.csv | 1,2/3,4 | has 2 columns, one for each node, but there are 3 edge nodes
          A.csv | 1/2/3 | transpose it
          A.csv | 1,2,5 | block 5 in row 1, column 3, which is out of range
          A.csv | 1,2,-1 | out of range
          A.csv | 0,1,2/3,0,0 | counts from 0
          A.csv | 1,2,3/1,0,0 | block 1 twice in column 1
          A.csv | 1,2,3/1.5,0,0 | not a whole number
          A.csv | 1,2,3/4,, | A.csv
          A.csv | 1,4,1 | have rank 1 over GF(2)
          A.csv | 1,1,1 | only 1 different blocks
          mine.yaml | "" | is empty
          mine.yaml | name: a | 'generator' is missing
          mine.yaml | generator:G.csv | 'key: value'
          mine.yaml | generator: {variable: G} | 'generator' names no file
          mine.yaml | generator: {file: G.csv, name: G} | use file, variable
          mine.yaml | generator: H.csv | H.csv does not exist
          mine.yaml | generator: [[1, 0], [0, 1]] | a file of its own
          mine.yaml | generator: G.csv/assignmnet: A.csv | 'assignmnet' is not a known key
          mine.yaml | generator: G.csv/generator: A.csv | keep one of the two
          mine.yaml | generator: G.csv/Generator: A.csv | stands twice
          mine.yaml | generator: G.csv/stop:/\ttotal: 3 | spaces in place of tabs
          mine.yaml | generator: G.csv/name: BD-IR | is built in
          mine.yaml | generator: G.csv/name: all | is built in
          mine.yaml | generator: G.csv/name: <My code> | as in 'name: my-code'
          mine.yaml | generator: G.csv/stop: 3 | is not a stopping rule
          mine.yaml | generator: G.csv/stop: {whole-nodes:2} | a space after the colon
          mine.yaml | generator: G.csv/stop: {whole-nodes: 2, total: 3} | mixes two rules
          mine.yaml | generator: G.csv/stop: {whole-nodes: 4} | 4 nodes to wait for
          mine.yaml | generator: G.csv/stop: {distinct: 5} | more than the nodes store
          mine.yaml | generator: G.csv/stop: {total: 2.5} | a whole number from 1 up
          mine.yaml | generator: G.csv/format-version: 2 | newer Outpace
          """)
  void refusesWithTheCause(String file, String lines, String cause) throws IOException {
    write(file, lines);

    assertThatThrownBy(this::design)
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.toString())
        .hasMessageContaining(cause)
        .hasMessageNotContaining("--header")
        .hasMessageNotContaining("\n");
  }

  @Test
  void aFileThatIsNotTextIsRefused() throws IOException {
    Files.write(folder.resolve("mine.yaml"), "name: é".getBytes(StandardCharsets.ISO_8859_1));

    assertThatThrownBy(this::read).hasMessageContaining("save it as UTF-8");
    assertThatThrownBy(() -> SchemeFiles.resolve(folder + "/G.csv", notices::add))
        .hasMessageContaining("is a matrix, not a scheme");
  }

  @Test
  void aListHasEachSchemeOnceUnderANameOfItsOwn() throws IOException {
    String mine = folder.resolve(SchemeFiles.file("mine.yaml").orElseThrow()).toString();
    String twin = write("twin.yaml", "name: mine/generator: G.csv").toString();

    assertThat(SchemeFiles.file("bd-ir")).isEmpty();
    assertThat(
            SchemeFiles.resolveAll(List.of(mine, "BD-IR", folder + "/./mine.yaml"), notices::add))
        .extracting(Scheme::name)
        .containsExactly("mine", "bd-ir");
    assertThatThrownBy(() -> SchemeFiles.resolveAll(List.of(mine, twin), notices::add))
        .hasMessageContaining("both named 'mine'");
  }
}
