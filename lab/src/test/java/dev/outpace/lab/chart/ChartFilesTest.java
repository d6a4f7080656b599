package dev.outpace.lab.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outpace.coding.BadInputException;
import dev.outpace.lab.chart.Series.Point;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class ChartFilesTest {
  private static Chart chart(String name) {
    Series curve =
        new Series(
            name,
            "measured",
            Series.Form.CURVE,
            Style.ofCurve(1),
            List.of(new Point(5, 20, 2.0, 0, "", false), Point.at(10, 12.5)));
    return new Chart(
        "latency",
        name,
        "",
        Axis.through("Edge nodes", "edges", DoubleStream.of(5, 10)),
        Axis.logarithmic("Mean (ms)", "mean_ms", DoubleStream.of(12.5, 22)),
        List.of(new Chart.Panel("", List.of(curve))));
  }

  @Test
  void aPdfHasItsWidthAndItsTextAndSaysWhatItCouldNotSet() throws Exception {
    MissingLetters missing = new MissingLetters();
    PdfChart pdf = new PdfChart(new FontFiles(null), missing);

    byte[] bytes = pdf.write(chart("β-код é 码 א"), 240);

    try (PDDocument document = Loader.loadPDF(bytes)) {
      assertThat(document.getPage(0).getMediaBox().getWidth()).isCloseTo(240f, within(0.01f));
      assertThat(new PDFTextStripper().getText(document))
          .contains("β-код é [U+7801] [U+05D0]", "Edge nodes");
    }
    assertThat(missing.examples()).isEqualTo("א as [U+05D0], 码 as [U+7801]");
    assertThat(pdf.write(chart("β-код é 码 א"), 240)).isEqualTo(bytes);
  }

  @Test
  void anSvgIsWellFormedAndKeepsEveryScript() throws Exception {
    String text = new SvgChart(new FontFiles(null)).write(chart("</text>&码😀\u0001"), 240);

    Element svg =
        DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)))
            .getDocumentElement();
    assertThat(text).doesNotContain("DOCTYPE");
    assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
    assertThat(svg.getElementsByTagName("text").item(0).getTextContent())
        .isEqualTo("</text>&码😀[U+0001]");
  }

  @Test
  void theUsersFontSuppliesWhatOursLacks() throws Exception {
    Path font = Path.of("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf");
    assumeTrue(Files.exists(font) || "true".equals(System.getenv("CI")), "no DejaVu Sans");
    MissingLetters without = new MissingLetters();
    new PdfChart(new FontFiles(null), without).write(chart("კოდი"), 240);

    byte[] bytes =
        new PdfChart(new FontFiles(font), new MissingLetters()).write(chart("კოდი"), 240);

    assertThat(without.examples()).isNotEmpty();
    try (PDDocument document = Loader.loadPDF(bytes)) {
      assertThat(new PDFTextStripper().getText(document)).contains("კოდი");
    }
  }

  @Test
  void aBarIsFilledWithItsColour() throws Exception {
    Style blue = new Style("#0072b2", null, null);
    Series bar = new Series("work", "", Series.Form.BARS, blue, List.of(Point.bar(0, 0, 9, "")));
    Chart chart =
        new Chart(
            "",
            "",
            "",
            Axis.between("Time", "", 0, 10),
            Axis.named("", "", List.of("a")),
            List.of(new Chart.Panel("", List.of(bar))));

    try (PDDocument pdf =
        Loader.loadPDF(new PdfChart(new FontFiles(null), new MissingLetters()).write(chart, 240))) {
      BufferedImage page = new PDFRenderer(pdf).renderImage(0);
      assertThat(page.getRGB(120, 26) & 0xffffff).isEqualTo(0x0072b2);
    }
  }

  @Test
  void aFileThatIsNoFontIsRefused(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("mine.ttf"), "not a font");

    assertThatThrownBy(() -> new FontFiles(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("mine.ttf is not a TrueType font");
  }

  @Test
  void curvesDifferWithoutTheirColours() {
    assertThat(
            IntStream.range(0, 42)
                .mapToObj(Style::ofCurve)
                .map(style -> List.of(style.dash(), style.marker())))
        .doesNotHaveDuplicates();
  }

  @Test
  void chosenValuesGetTicksOnTheScaleThatSpreadsThem() {
    Axis doubling = Axis.through("", "", DoubleStream.of(5, 10, 20, 50, 100));
    Axis even = Axis.through("", "", DoubleStream.of(10, 40, 70, 100));
    Axis crowded = Axis.through("", "", IntStream.rangeClosed(0, 30).asDoubleStream());

    assertThat(doubling.log()).isTrue();
    assertThat(doubling.ticks()).containsExactly(5.0, 10.0, 20.0, 50.0, 100.0);
    assertThat(even.log()).isFalse();
    assertThat(even.ticks()).hasSize(4);
    assertThat(crowded.ticks()).isEmpty();
  }
}
