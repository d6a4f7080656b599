package dev.outpace.lab.report;

import dev.outpace.lab.results.ResultFolder;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Saves every chart of a report as a file of its own, exactly as the page's buttons would. */
public final class SvgExport {
  private static final Pattern CHART =
      Pattern.compile("<output name=\"([a-z0-9-]+\\.svg)\">([^<]*)</output>");

  private SvgExport() {}

  /** Writes to {@code charts/} in the folder, and returns the files. */
  public static List<Path> run(ResultFolder folder, Browser browser) throws IOException {
    Matcher chart = CHART.matcher(browser.load(folder.report(), "#export"));
    Path charts = folder.path().resolve("charts");
    List<Path> files = new ArrayList<>();
    while (chart.find()) {
      Path file = Files.createDirectories(charts).resolve(chart.group(1));
      ResultFolder.replace(file, URLDecoder.decode(chart.group(2), StandardCharsets.UTF_8));
      files.add(file);
    }
    if (files.isEmpty()) {
      throw new IOException(folder.report() + " has no charts; check that it holds requests.");
    }
    return files;
  }
}
