package dev.outpace.client.files.text;

import dev.outpace.client.files.input.Input;
import dev.outpace.coding.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A text file whose encoding is known. Every reader of text gets its lines here. */
public final class Text {
  /** Stands for bytes that the encoding does not allow. */
  public static final char UNDECODED = '\ufffd';

  /**
   * The most characters in a line. Judging a table holds a few lines with the bounds of their
   * cells, which can take some 100 bytes of heap for each character of one.
   */
  public static final int LONGEST_LINE =
      (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 128);

  private static final char BYTE_ORDER_MARK = '\ufeff';
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  /** Longest first, since the UTF-32LE mark starts with that of UTF-16LE. */
  private static final List<Charset> UNICODE =
      Stream.of("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", "UTF-8")
          .map(Charset::forName)
          .toList();

  public final Charset charset;
  private final Input input;

  private Text(Input input, Charset charset) {
    this.input = input;
    this.charset = charset;
  }

  public static Text of(Input input) throws IOException {
    byte[] head = input.bytes.head(1024);
    Charset charset = charset(head, input.options.encoding());
    if (new String(head, charset).indexOf(0) >= 0) {
      throw input.refuse(
          "is neither text nor a known binary format; save it as .npy, or as text in UTF-8");
    }
    return new Text(input, charset);
  }

  private static Charset charset(byte[] head, @Nullable Charset given) {
    for (Charset charset : UNICODE) {
      byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(charset);
      if (Arrays.equals(mark, Arrays.copyOf(head, Math.min(head.length, mark.length)))) {
        return charset;
      }
    }
    if (given != null) {
      return given;
    }
    // Without a mark, wide encodings show by their zero bytes; the right one yields most ASCII.
    Charset best = StandardCharsets.UTF_8;
    if (new String(head, best).indexOf(0) >= 0) {
      long most = 0;
      for (Charset charset : UNICODE) {
        String text = new String(head, charset);
        long ascii = text.chars().filter(c -> c >= '\t' && c < 127).count();
        if (text.indexOf(0) < 0 && ascii > most && 3 * ascii > text.length()) {
          best = charset;
          most = ascii;
        }
      }
    }
    return best;
  }

  /** The advice for text in which {@link #UNDECODED} turned up. */
  public String encodingAdvice() {
    return "save it as UTF-8, or name its encoding, as in "
        + input.options.flag("encoding", "windows-1252");
  }

  /** Tells the user if some row names did not fit the encoding. */
  public void noticeUndecoded(List<String> names) {
    if (names.stream().anyMatch(name -> name.indexOf(UNDECODED) >= 0)) {
      input.notice(
          "some row names are not " + charset + "; to get them right, " + encodingAdvice());
    }
  }

  /** The error for text that is past {@link #LONGEST_LINE}. */
  public static BadInputException tooLong(Input input, String place) {
    return input.refuse(
        "has over %d characters %s, the limit with a heap of %d MB; save it as .npy, or raise -Xmx",
        LONGEST_LINE, place, Runtime.getRuntime().maxMemory() >> 20);
  }

  /** A name from a file, without the control characters that a terminal would obey. */
  public static String printable(String name) {
    return CONTROL.matcher(name).replaceAll(" ");
  }

  /** White space of any kind, and the marks that editors and DOS leave unseen. */
  public static boolean isSpace(char c) {
    return c <= ' '
        ? c == 0x1a || Character.isWhitespace(c)
        : c >= 0xa0
            && (Character.isSpaceChar(c)
                || c == BYTE_ORDER_MARK
                || c == 0x200b
                || c == 0x200e
                || c == 0x200f);
  }

  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  public Lines lines() throws IOException {
    return new Lines(new InputStreamReader(input.bytes.openAt(0), charset));
  }

  /** One pass over lines that end in LF, CRLF or CR. Unlike a BufferedReader, it bounds them. */
  public final class Lines implements Closeable {
    private final Reader reader;
    private final char[] buffer = new char[Math.min(1 << 13, input.bytes.bufferSize())];
    private int next;
    private int end;
    private boolean afterReturn;
    private long number;
    private @Nullable String peeked;

    private Lines(Reader reader) {
      this.reader = reader;
    }

    /** The number of the line last returned, from 1. */
    public long number() {
      return number;
    }

    public @Nullable String next() throws IOException {
      String line = peek();
      peeked = null;
      number += line == null ? 0 : 1;
      return line;
    }

    /** The line that {@link #next} will return. */
    public @Nullable String peek() throws IOException {
      peeked = peeked != null ? peeked : read();
      return peeked;
    }

    private @Nullable String read() throws IOException {
      if (afterReturn && fill() && buffer[next] == '\n') {
        next++;
      }
      if (!fill()) {
        return null;
      }
      next += buffer[next] == BYTE_ORDER_MARK ? 1 : 0;
      afterReturn = false;
      StringBuilder line = new StringBuilder();
      while (fill()) {
        int stop = next;
        while (stop < end && buffer[stop] != '\n' && buffer[stop] != '\r') {
          stop++;
        }
        line.append(new String(buffer, next, stop - next));
        next = stop;
        if (line.length() > LONGEST_LINE) {
          throw tooLong(input, "on line " + (number + 1));
        }
        if (stop < end) {
          afterReturn = buffer[next++] == '\r';
          break;
        }
      }
      return line.toString();
    }

    private boolean fill() throws IOException {
      if (next == end) {
        next = 0;
        end = Math.max(0, reader.read(buffer));
      }
      return next < end;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
