package dev.outpace.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** What a page of the manual refers to, the anchors that it offers, and its code. */
final class MarkdownPage extends AbstractVisitor {
  final List<String> links = new ArrayList<>();
  final List<String> anchors = new ArrayList<>();
  final List<String> codeSpans = new ArrayList<>();

  private final List<FencedCodeBlock> blocks = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private MarkdownPage() {}

  static MarkdownPage read(Path file) {
    return parse(source(file));
  }

  /** The part of a page from a second-level heading up to the next. */
  static MarkdownPage section(Path file, String heading) {
    return Stream.of(source(file).split("(?m)^(?=## )"))
        .filter(part -> part.startsWith("## " + heading + "\n"))
        .map(MarkdownPage::parse)
        .findFirst()
        .orElseThrow(() -> new AssertionError(file + " has no section " + heading));
  }

  private static MarkdownPage parse(String source) {
    MarkdownPage page = new MarkdownPage();
    Parser.builder().build().parse(source).accept(page);
    return page;
  }

  private static String source(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text of each fenced block in this language. */
  List<String> blocks(String language) {
    return blocks.stream()
        .filter(block -> block.getInfo().equals(language))
        .map(FencedCodeBlock::getLiteral)
        .toList();
  }

  @Override
  public void visit(FencedCodeBlock block) {
    blocks.add(block);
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
