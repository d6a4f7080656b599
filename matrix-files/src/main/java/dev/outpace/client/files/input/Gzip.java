package dev.outpace.client.files.input;

import dev.outpace.coding.BadInputException;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Unpacks every member of a gzip file. Appending to such a file adds a member. */
public final class Gzip {
  private static final int TRAILER_BYTES = 8;

  private Gzip() {}

  /** Whether a file's first bytes, as Latin-1 text, are those of this format. */
  public static boolean recognizes(String head) {
    return head.startsWith("\u001f\u008b\b");
  }

  public static Input unpack(Input input) throws IOException {
    try (InputStream packed = input.bytes.open();
        Members members = new Members(new Counted(packed), input.bytes.bufferSize())) {
      Scratch content = Scratch.copyOf(input.name, members);
      requireOnlyPadding(input, members.end());
      return input.with(content);
    } catch (ZipException | EOFException e) {
      throw damaged(input);
    }
  }

  /** The JDK ends without a word at a later member whose header is damaged or cut short. */
  private static void requireOnlyPadding(Input input, long end) throws IOException {
    try (InputStream rest = input.bytes.openAt(end)) {
      for (int next; (next = rest.read()) >= 0; ) {
        if (next != 0) {
          throw damaged(input);
        }
      }
    }
  }

  private static BadInputException damaged(Input input) {
    return input.refuse("is a truncated or damaged gzip file; copy or save it again");
  }

  /** Knows where the last member that it has read ends. */
  private static final class Members extends GZIPInputStream {
    private final Counted packed;
    private long filledTo;

    Members(Counted packed, int bufferSize) throws IOException {
      super(packed, bufferSize);
      this.packed = packed;
    }

    @Override
    protected void fill() throws IOException {
      super.fill();
      filledTo = packed.count;
    }

    long end() {
      return filledTo - inf.getRemaining() + TRAILER_BYTES;
    }
  }

  private static final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    /** Java 17 looks for another member only if this says that there are bytes to come. */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public int read() throws IOException {
      int next = in.read();
      count += next < 0 ? 0 : 1;
      return next;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      count += Math.max(0, read);
      return read;
    }
  }
}
