package dev.outpace.lab.chart;

import de.rototor.pdfbox.graphics2d.IPdfBoxGraphics2DFontTextDrawer;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Font;
import java.awt.FontMetrics;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.text.AttributedCharacterIterator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;

/** A chart as a PDF of its own size. Its text is text, in embedded fonts. */
public final class PdfChart {
  private final FontFiles fonts;
  private final MissingLetters missing;
  private final Typeface typeface;

  public PdfChart(FontFiles fonts, MissingLetters missing) {
    this.fonts = fonts;
    this.missing = missing;
    this.typeface = new Typeface(fonts.families().get(0), text -> fonts.ems(spelled(text)));
  }

  /** The width is in points. */
  public byte[] write(Chart chart, double width) throws IOException {
    try (PDDocument document = new PDDocument()) {
      ChartPainter painter = new ChartPainter(new Sheet(chart, width), typeface);
      PdfBoxGraphics2D ruler = canvas(document, new PDRectangle(1, 1));
      PDRectangle size = new PDRectangle((float) width, (float) painter.height(ruler));
      ruler.dispose();
      PdfBoxGraphics2D canvas = canvas(document, size);
      painter.paint(canvas);
      canvas.dispose();
      PDPage page = new PDPage(size);
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(canvas.getXFormObject());
      }
      document.getDocumentInformation().setTitle(chart.title());
      // Otherwise the time of day would make each export differ from the last.
      document.setDocumentId(0L);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      // Object streams would raise the version above what pdfTeX includes without a warning.
      document.save(bytes, CompressParameters.NO_COMPRESSION);
      return bytes.toByteArray();
    }
  }

  private PdfBoxGraphics2D canvas(PDDocument document, PDRectangle size) throws IOException {
    PdfBoxGraphics2D canvas = new PdfBoxGraphics2D(document, size);
    canvas.setFontTextDrawer(new Lettering());
    return canvas;
  }

  /** Characters are set from left to right, which would turn Arabic and Hebrew around. */
  private String spelled(String text) {
    return missing.of(
        text,
        each ->
            fonts.faceOf(each) != null
                && Character.getDirectionality(each) != Character.DIRECTIONALITY_RIGHT_TO_LEFT
                && Character.getDirectionality(each)
                    != Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC);
  }

  private final class Lettering implements IPdfBoxGraphics2DFontTextDrawer {
    private final Map<FontFiles.Face, PDType0Font> embedded = new HashMap<>();

    @Override
    public boolean canDrawText(AttributedCharacterIterator text, IFontTextDrawerEnv page) {
      return true;
    }

    @Override
    public FontMetrics getFontMetrics(Font font, IFontTextDrawerEnv page) {
      return typeface.metrics();
    }

    @Override
    public void drawText(AttributedCharacterIterator characters, IFontTextDrawerEnv page)
        throws IOException {
      StringBuilder text = new StringBuilder();
      for (int i = characters.getBeginIndex(); i < characters.getEndIndex(); i++) {
        text.append(characters.setIndex(i));
      }
      PDPageContentStream content = page.getContentStream();
      page.applyPaint(page.getPaint(), null);
      content.beginText();
      // Java 2D counts downwards, and PDF upwards.
      content.setTextMatrix(Matrix.getScaleInstance(1, -1));
      int[] all = spelled(text.toString()).codePoints().toArray();
      int from = 0;
      while (from < all.length) {
        FontFiles.Face face = Objects.requireNonNull(fonts.faceOf(all[from]));
        int to = from + 1;
        while (to < all.length && face.equals(fonts.faceOf(all[to]))) {
          to++;
        }
        if (!embedded.containsKey(face)) {
          embedded.put(face, PDType0Font.load(page.getDocument(), face.font(), true));
        }
        content.setFont(embedded.get(face), Sheet.TEXT_SIZE);
        content.showText(new String(all, from, to - from));
        from = to;
      }
      content.endText();
    }
  }
}
