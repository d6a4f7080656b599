package dev.outpace.lab.chart;

import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.font.FontRenderContext;
import java.awt.font.LineMetrics;
import java.awt.geom.Rectangle2D;
import java.util.function.ToDoubleFunction;

/**
 * A font that never asks Java 2D for anything. Java 2D measures text with the system's fonts and a
 * native library, and servers often have neither. This one is told the widths instead, so a chart
 * also comes out the same on every machine.
 */
final class Typeface extends Font {
  private static final long serialVersionUID = 1;
  private static final float ASCENT = 0.9f * Sheet.TEXT_SIZE;
  private static final float DESCENT = 0.22f * Sheet.TEXT_SIZE;

  private final transient ToDoubleFunction<String> ems;

  /** {@code ems} gives the width of a text at a size of one. */
  Typeface(String family, ToDoubleFunction<String> ems) {
    super(family, PLAIN, (int) Sheet.TEXT_SIZE);
    this.ems = ems;
  }

  @Override
  public String getFamily() {
    return getName();
  }

  @Override
  public LineMetrics getLineMetrics(String text, FontRenderContext context) {
    return new Line(text.length());
  }

  FontMetrics metrics() {
    return new FontMetrics(this) {
      @Override
      public int getAscent() {
        return Math.round(ASCENT);
      }

      @Override
      public int getDescent() {
        return Math.round(DESCENT);
      }

      @Override
      public int stringWidth(String text) {
        return (int) Math.round(width(text));
      }

      @Override
      public Rectangle2D getStringBounds(String text, Graphics context) {
        return new Rectangle2D.Double(0, -ASCENT, width(text), ASCENT + DESCENT);
      }
    };
  }

  double width(String text) {
    return Sheet.TEXT_SIZE * ems.applyAsDouble(text);
  }

  private static final class Line extends LineMetrics {
    private final int characters;

    Line(int characters) {
      this.characters = characters;
    }

    @Override
    public int getNumChars() {
      return characters;
    }

    @Override
    public float getAscent() {
      return ASCENT;
    }

    @Override
    public float getDescent() {
      return DESCENT;
    }

    @Override
    public float getLeading() {
      return 0;
    }

    @Override
    public float getHeight() {
      return ASCENT + DESCENT;
    }

    @Override
    public int getBaselineIndex() {
      return ROMAN_BASELINE;
    }

    @Override
    public float[] getBaselineOffsets() {
      return new float[] {0, 0, 0};
    }

    @Override
    public float getStrikethroughOffset() {
      return 0;
    }

    @Override
    public float getStrikethroughThickness() {
      return 0;
    }

    @Override
    public float getUnderlineOffset() {
      return 0;
    }

    @Override
    public float getUnderlineThickness() {
      return 0;
    }
  }
}
