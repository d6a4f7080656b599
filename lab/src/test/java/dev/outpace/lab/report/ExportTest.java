package dev.outpace.lab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outpace.coding.BadInputException;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.report.Export.Format;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Samples;
import dev.outpace.lab.results.Status;
import dev.outpace.lab.results.Summary;
import dev.outpace.lab.results.Variant;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  private static final ChartChoice ALL = new ChartChoice(null, List.of(), null);
  private static final Path ROOT = Path.of(System.getProperty("outpace.root"));

  /** Each would break TeX, or a list of its options, if it were not kept as text. */
  private static final List<String> NAMES =
      List.of("\\stop{a}%b", "[x],y=]#1&$", "*a_b^c~<|>--\"`", "é β 码\n\nend}");

  @TempDir Path path;
  private final List<String> notices = new ArrayList<>();

  private List<Path> export(ResultFolder folder, Set<Format> formats, double width)
      throws IOException {
    Summary summary = Report.build(folder);
    return new Export(formats, width, null)
        .run(folder, summary, ALL.from(summary, folder.readRows()), notices::add);
  }

  private static List<Row> rows(List<Variant> variants) {
    List<Row> rows = new ArrayList<>();
    for (int request = 1; request <= 3; request++) {
      for (int point = 1; point <= 2; point++) {
        for (Variant variant : variants) {
          double wallMs = 10 * point + request + 10 * variants.indexOf(variant);
          rows.add(Samples.answered(point, variant, request, 500.0 * request, wallMs));
        }
      }
    }
    return rows;
  }

  private ResultFolder sweep() throws IOException {
    RunRecord run = Samples.run("", Samples.point(1, "exp:500us"), Samples.point(2, "exp:1s"));
    return Samples.write(path, run, rows(List.of(Samples.FAST, Samples.SLOW)));
  }

  @Test
  void theCsvAndTheTableHoldTheMeansWithTheirIntervals() throws IOException {
    export(sweep(), EnumSet.of(Format.CSV, Format.TEX), 240);

    // Three requests 1 ms apart: Student's 4.303, times 1 / sqrt(3).
    assertThat(Files.readAllLines(path.resolve("charts/sweep-mean.csv")))
        .startsWith("panel,series,source,delay_ms,mean_ms,ci95,start,note")
        .anyMatch(line -> line.endsWith(",bd-ir,measured,0.5,12,2.484138,,"))
        .anyMatch(line -> line.endsWith(",uncoded,measured,1000,32,2.484138,,"))
        .anyMatch(line -> line.endsWith(",uncoded,model,1000,10,,,"))
        .anyMatch(line -> line.endsWith(",lower bound,bound,0.5,8,,,"));
    assertThat(Files.readString(path.resolve("table.tex")))
        .contains("\\emph{Mean straggling delay (ms)}")
        .contains("1000 & \\textbf{22.0}\\,$\\pm$\\,2.5 & 32.0\\,$\\pm$\\,2.5 & 8.0 \\\\");
    assertThat(Files.readString(path.resolve("charts/sweep-mean.tex")))
        .contains("(1000,32) += (0,2.48414) -= (0,2.48414)");
  }

  @Test
  void aNameIsNoFormulaInACsv() throws IOException {
    RunRecord run = Samples.run("", Samples.point(1, "=1+1"), Samples.point(2, "a,\"b"));
    export(Samples.write(path, run, rows(List.of(Samples.FAST))), Set.of(Format.CSV), 240);

    assertThat(Files.readString(path.resolve("charts/sweep-mean.csv")))
        .contains(",'=1+1,", ",\"a,\"\"b\",");
  }

  @Test
  void anyAnsweredRequestCanBeChosen() throws IOException {
    ResultFolder folder = sweep();
    Summary summary = Report.build(folder);
    List<Row> rows = folder.readRows();

    assertThat(new ChartChoice(2, List.of(3L), null).from(summary, rows))
        .extracting(Chart::name)
        .containsExactly("request-3-bd-ir-2", "request-3-uncoded-2");
    for (ChartChoice absent :
        List.of(
            new ChartChoice(3, List.of(), null),
            new ChartChoice(null, List.of(4L), null),
            new ChartChoice(null, List.of(3L), "2"))) {
      assertThatThrownBy(() -> absent.from(summary, rows))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("; give --");
    }
  }

  @Test
  void everyFootnoteIsTheManualsSentence() throws IOException {
    String manual =
        Files.readString(ROOT.resolve("docs/experiments.md"))
            .replaceAll("\\[([^]]*)]\\([^)]*\\)", "$1");
    List<Row> rows = rows(List.of(Samples.FAST));
    List<ResultTable.Note> notes = new ArrayList<>();
    for (RunRecord.Point point :
        List.of(Samples.underLoad(1, "1", 30), Samples.point(1, "none", Samples.kill(9)))) {
      notes.addAll(ResultTable.notes(Summary.of(Samples.run("", point), rows)));
    }

    assertThat(notes)
        .extracting(ResultTable.Note::headings)
        .contains("wasted", "load", "available");
    assertThat(notes)
        .allSatisfy(
            note -> assertThat(manual).contains("| " + note.headings() + " | " + note.sentence()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theResultsOfEarlierReleasesAreExportedUnderTheNamesTheyHad(int format) throws IOException {
    for (String name : List.of("run.json", "requests.csv")) {
      Path stored = ROOT.resolve("lab/src/test/resources/stored/format-" + format);
      Files.copy(stored.resolve(name), path.resolve(name));
    }

    List<Path> files = export(new ResultFolder(path), EnumSet.allOf(Format.class), 240);

    assertThat(files)
        .allSatisfy(file -> assertThat(file).isNotEmptyFile())
        .extracting(file -> file.getFileName().toString())
        .contains("sweep-mean.svg", "tail-1.svg", "model-2.svg", "phases-1.svg", "request-1.svg")
        .contains("sweep-mean.pdf", "sweep-mean.tex", "sweep-mean.csv", "table.tex");
    assertThat(notices).isEmpty();
  }

  @Test
  @Tag("slow")
  void pdflatexSetsEveryChartInAColumnAndEveryNameAsText() throws Exception {
    Path pdflatex = Path.of("/usr/bin/pdflatex");
    assumeTrue(Files.exists(pdflatex) || "true".equals(System.getenv("CI")), "no pdflatex");
    List<Variant> variants = new ArrayList<>(List.of(Samples.FAST));
    NAMES.forEach(name -> variants.add(new Variant(name, "user", "paper", "all")));
    List<Row> rows = rows(variants);
    rows.add(Samples.unanswered(Status.FAILED, 1001, 1, ""));
    RunRecord run =
        Samples.run(
            String.join("", NAMES),
            Samples.point(1, NAMES.get(1), Samples.kill(1000)),
            Samples.point(2, NAMES.get(0)));
    Summary summary = Summary.of(run, rows);
    List<Path> files =
        new Export(Set.of(Format.TEX), 229, null)
            .run(new ResultFolder(path), summary, ALL.from(summary, rows), notices::add);
    StringBuilder paper =
        new StringBuilder(
            "\\documentclass[twocolumn]{article}\\usepackage{pgfplots,booktabs}\\begin{document}\n");
    for (Path file : files) {
      String page = file.endsWith("table.tex") ? "\\onecolumn\\tiny" : "";
      paper.append("%s\\noindent\\input{%s}\\par\n".formatted(page, path.relativize(file)));
    }
    Files.writeString(path.resolve("paper.tex"), paper + "\\end{document}\n");

    Process process =
        new ProcessBuilder(pdflatex.toString(), "-halt-on-error", "-interaction=batchmode", "paper")
            .directory(path.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();

    int status = process.waitFor();
    String log = Files.readString(path.resolve("paper.log"), StandardCharsets.ISO_8859_1);
    assertThat(status).as(log).isZero();
    assertThat(log.lines().filter(line -> line.matches("(Overfull .hbox|Missing character).*")))
        .isEmpty();

    try (PDDocument pdf = Loader.loadPDF(path.resolve("paper.pdf").toFile())) {
      assertThat(new PDFTextStripper().getText(pdf).replaceAll("\\s", ""))
          .contains("\\stop{a}%b", "[x],y=]#1&", "<|>--", "[U+7801][U+000A][U+000A]end}")
          .contains("Decodingattheuser", "killedge-1", "Somerequestsgotnorightanswer");
    }
    assertThat(notices).singleElement().asString().contains("码 as [U+7801]", "lualatex");
  }
}
