package dev.outpace.lab.chart;

import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.jspecify.annotations.Nullable;

/** The TrueType fonts of PDF and SVG. A character is set in the first that has it. */
public final class FontFiles {
  /** It has Latin, Greek and Cyrillic, at the widths of Helvetica and Arial. */
  private static final String LIBERATION_SANS =
      "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** A font, with what is asked of it for every character. */
  record Face(TrueTypeFont font, String family, CmapLookup glyphs, double unitsPerEm) {}

  private final List<Face> faces = new ArrayList<>();

  /** The user's font, if there is one, and then the one that comes with PDFBox. */
  public FontFiles(@Nullable Path own) throws IOException {
    if (own != null) {
      try (InputStream in = Files.newInputStream(own);
          PDDocument trial = new PDDocument()) {
        faces.add(read(in));
        // A font's licence may forbid this.
        PDType0Font.load(trial, faces.get(0).font(), true);
      } catch (IOException | RuntimeException e) {
        throw new BadInputException(
            own + " is not a TrueType font that may be embedded; give --font a .ttf file.", e);
      }
    }
    try (InputStream in = PDDocument.class.getResourceAsStream(LIBERATION_SANS)) {
      faces.add(read(Objects.requireNonNull(in, LIBERATION_SANS)));
    }
  }

  private static Face read(InputStream in) throws IOException {
    TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(in));
    font.setEnableGsub(false);
    String family = Objects.toString(font.getNaming().getFontFamily(), font.getName());
    return new Face(font, family, font.getUnicodeCmapLookup(), font.getUnitsPerEm());
  }

  List<String> families() {
    return faces.stream().map(Face::family).toList();
  }

  @Nullable Face faceOf(int character) {
    return faces.stream()
        .filter(face -> face.glyphs().getGlyphId(character) != 0)
        .findFirst()
        .orElse(null);
  }

  /** The width of a text at a size of one. A character that no font has is taken to be square. */
  double ems(String text) {
    return text.codePoints().mapToDouble(this::ems).sum();
  }

  private double ems(int character) {
    Face face = faceOf(character);
    try {
      return face == null
          ? 1
          : face.font().getAdvanceWidth(face.glyphs().getGlyphId(character)) / face.unitsPerEm();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
