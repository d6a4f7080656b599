package dev.outpace.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** What a page of the manual refers to, and the anchors that it offers. */
final class MarkdownPage extends AbstractVisitor {
  final List<String> links = new ArrayList<>();
  final List<String> anchors = new ArrayList<>();
  final List<String> codeSpans = new ArrayList<>();

  private final StringBuilder text = new StringBuilder();

  private MarkdownPage() {}

  static MarkdownPage read(Path file) {
    try {
      MarkdownPage page = new MarkdownPage();
      Parser.builder().build().parse(Files.readString(file)).accept(page);
      return page;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Names the anchor as GitHub does. */
  @Override
  public void visit(Heading heading) {
    text.setLength(0);
    visitChildren(heading);
    String name =
        text.toString()
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N} _-]", "")
            .replace(' ', '-');
    String anchor = name;
    for (int repeat = 1; anchors.contains(anchor); repeat++) {
      anchor = name + "-" + repeat;
    }
    anchors.add(anchor);
  }

  @Override
  public void visit(Link link) {
    links.add(link.getDestination());
    visitChildren(link);
  }

  @Override
  public void visit(Image image) {
    links.add(image.getDestination());
  }

  @Override
  public void visit(Code code) {
    codeSpans.add(code.getLiteral());
    text.append(code.getLiteral());
  }

  @Override
  public void visit(Text words) {
    text.append(words.getLiteral());
  }
}
