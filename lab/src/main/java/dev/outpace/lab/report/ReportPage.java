package dev.outpace.lab.report;

import dev.outpace.lab.results.ResultFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the page, its scripts and its data into one file. Users' text enters as JSON only. */
final class ReportPage {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.common.min.js";
  private static final Pattern SLOT = Pattern.compile("/\\*\\{(\\w+)}\\*/");

  private ReportPage() {}

  static String render(PageData data) throws IOException {
    Map<String, String> parts =
        Map.of(
            "style", resource("report.css"),
            "echarts", resource(ECHARTS),
            "charts", resource("charts.js"),
            "page", resource("page.js"),
            "data", ResultFolder.JSON.writeValueAsString(data).replace("<", "\\u003c"));
    return SLOT.matcher(resource("report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(parts.get(slot.group(1))));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("This installation lacks " + name + "; build or unpack it again.");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
