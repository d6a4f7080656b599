package dev.outpace.lab.report;

import com.google.common.io.ByteSource;
import dev.outpace.coding.BadInputException;
import dev.outpace.lab.chart.Chart;
import dev.outpace.lab.chart.FontFiles;
import dev.outpace.lab.chart.MissingLetters;
import dev.outpace.lab.chart.PdfChart;
import dev.outpace.lab.chart.PgfChart;
import dev.outpace.lab.chart.SvgChart;
import dev.outpace.lab.chart.TexText;
import dev.outpace.lab.results.ResultFolder;
import dev.outpace.lab.results.Summary;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Saves the charts of an experiment as files of their own, and its table.
 *
 * @param width of a chart, in points
 * @param font the user's own, for PDF and SVG
 */
public record Export(Set<Format> formats, double width, @Nullable Path font) {

  /** Each is named as its files end. */
  public enum Format {
    PDF,
    SVG,
    TEX,
    CSV;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Writes to {@code charts} in the folder, and returns the files. All are drawn before any is. */
  public List<Path> run(
      ResultFolder folder, Summary summary, List<Chart> charts, Consumer<String> notices)
      throws IOException {
    Path place = folder.path().resolve("charts");
    if (Files.exists(place) && !Files.isDirectory(place)) {
      throw new BadInputException(place + " is a file; move it away, since the charts go there.");
    }
    Map<Path, byte[]> files = new LinkedHashMap<>();
    MissingLetters inPdf = new MissingLetters();
    MissingLetters inTex = new MissingLetters();
    TexText tex = new TexText(inTex);
    try {
      for (Format format : formats) {
        Writer writer =
            switch (format) {
              case PDF -> {
                PdfChart pdf = new PdfChart(new FontFiles(font), inPdf);
                yield chart -> pdf.write(chart, width);
              }
              case SVG -> {
                SvgChart svg = new SvgChart(new FontFiles(font));
                yield chart -> bytes(svg.write(chart, width));
              }
              case TEX -> chart -> bytes(PgfChart.write(chart, width, tex));
              case CSV -> chart -> bytes(ChartCsv.write(chart));
            };
        for (Chart chart : charts) {
          files.put(place.resolve(chart.name() + "." + format), writer.write(chart));
        }
      }
    } catch (NoClassDefFoundError | UnsatisfiedLinkError e) {
      throw new IOException(
          "This Java cannot draw (%s); use one with the module java.desktop, or --export tex,csv."
              .formatted(e.getMessage()),
          e);
    }
    if (formats.contains(Format.TEX)) {
      files.put(folder.path().resolve("table.tex"), bytes(TexTable.write(summary, tex)));
    }
    Files.createDirectories(place);
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      ResultFolder.replace(file.getKey(), ByteSource.wrap(file.getValue()));
    }
    if (!inPdf.examples().isEmpty()) {
      notices.accept(
          "The PDFs show %s; export svg, or give --font a .ttf file that has these, if they are written from left to right."
              .formatted(inPdf.examples()));
    }
    if (!inTex.examples().isEmpty()) {
      notices.accept(
          "pdflatex will show %s; compile with lualatex or xelatex, and a font that has these."
              .formatted(inTex.examples()));
    }
    return new ArrayList<>(files.keySet());
  }

  private interface Writer {
    byte[] write(Chart chart) throws IOException;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
