package dev.outpace.lab.chart;

import java.awt.Font;
import java.awt.FontMetrics;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A chart as SVG. Its text is text, in whichever script, and the viewer supplies the fonts. */
public final class SvgChart {
  private final MissingLetters missing = new MissingLetters();
  private final Typeface typeface;
  private final String families;

  public SvgChart(FontFiles fonts) {
    this.typeface = new Typeface("SansSerif", text -> fonts.ems(spelled(text)));
    this.families =
        fonts.families().stream()
            .map(family -> "'" + family.replaceAll("['\\\\]", "") + "', ")
            .collect(Collectors.joining("", "", "Arial, Helvetica, sans-serif"));
  }

  /** The width is in points. */
  public String write(Chart chart, double width) throws IOException {
    Document document = document();
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
    SVGGeneratorContext.GraphicContextDefaults defaults =
        new SVGGeneratorContext.GraphicContextDefaults();
    defaults.setFont(typeface);
    context.setGraphicContextDefaults(defaults);
    context.setComment(null);
    context.setPrecision(2);
    SVGGraphics2D canvas =
        new SVGGraphics2D(context, false) {
          @Override
          public FontMetrics getFontMetrics(Font font) {
            return typeface.metrics();
          }

          @Override
          public void drawString(String text, float x, float y) {
            super.drawString(spelled(text), x, y);
          }
        };
    ChartPainter painter = new ChartPainter(new Sheet(chart, width), typeface);
    double height = painter.height(canvas);
    painter.paint(canvas);

    Element root = canvas.getRoot();
    root.setAttribute("width", String.format(Locale.ROOT, "%.2fpt", width));
    root.setAttribute("height", String.format(Locale.ROOT, "%.2fpt", height));
    root.setAttribute("viewBox", String.format(Locale.ROOT, "0 0 %.2f %.2f", width, height));
    root.setAttribute("font-family", families);
    root.setAttribute("role", "img");
    NodeList all = root.getElementsByTagName("*");
    for (int i = 0; i < all.getLength(); i++) {
      Element element = (Element) all.item(i);
      element.removeAttribute("font-family");
      if (element.getTagName().equals("text")) {
        // The layout then holds in a viewer that has only wider fonts.
        element.setAttribute(
            "textLength", context.doubleString(typeface.width(element.getTextContent())));
        element.setAttribute("lengthAdjust", "spacingAndGlyphs");
      }
    }
    Element title = document.createElementNS(root.getNamespaceURI(), "title");
    title.setTextContent(spelled(chart.title()));
    root.insertBefore(title, root.getFirstChild());
    StringWriter text = new StringWriter();
    canvas.stream(root, text, false, false);
    // Batik names the DTD of SVG 1.0, which a strict reader would try to fetch.
    return text.toString().replaceFirst("<!DOCTYPE[^>]*>\\s*", "");
  }

  private String spelled(String text) {
    return missing.of(text, character -> true);
  }

  private static Document document() {
    try {
      return DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }
}
