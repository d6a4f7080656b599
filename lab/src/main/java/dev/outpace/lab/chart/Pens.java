package dev.outpace.lab.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Style} in the terms of Java 2D. */
final class Pens {
  static final Stroke THIN = new BasicStroke(0.5f);
  static final Stroke HAIR = new BasicStroke(0.3f);
  static final double MARKER_RADIUS = 2;

  private Pens() {}

  static Color colour(Style style) {
    return Color.decode(style.colour());
  }

  static Stroke stroke(Style style) {
    List<Double> dash = style.dash();
    float[] lengths = null;
    if (dash != null && !dash.isEmpty()) {
      lengths = new float[dash.size()];
      for (int i = 0; i < lengths.length; i++) {
        lengths[i] = dash.get(i).floatValue();
      }
    }
    return new BasicStroke(
        (float) Sheet.LINE_WIDTH, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, lengths, 0);
  }

  /** Shapes with fewer corners are made larger, so that all look equally heavy. */
  static Shape shape(Style.@Nullable Marker marker, double radius) {
    return switch (marker == null ? Style.Marker.CIRCLE : marker) {
      case CIRCLE -> new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
      case SQUARE -> polygon(4, 45, 1.25 * radius);
      case DIAMOND -> polygon(4, 0, 1.25 * radius);
      case TRIANGLE -> polygon(3, 0, 1.35 * radius);
      case RIGHT -> polygon(3, 90, 1.35 * radius);
      case DOWN -> polygon(3, 180, 1.35 * radius);
      case LEFT -> polygon(3, 270, 1.35 * radius);
    };
  }

  /** The first corner lies so many degrees clockwise from the top. */
  private static Shape polygon(int corners, double degrees, double radius) {
    Path2D path = new Path2D.Double();
    for (int corner = 0; corner < corners; corner++) {
      double angle = Math.toRadians(degrees + 360.0 * corner / corners);
      double x = radius * Math.sin(angle);
      double y = -radius * Math.cos(angle);
      if (corner == 0) {
        path.moveTo(x, y);
      } else {
        path.lineTo(x, y);
      }
    }
    path.closePath();
    return path;
  }
}
