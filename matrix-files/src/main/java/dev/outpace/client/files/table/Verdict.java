package dev.outpace.client.files.table;

/** What a rule makes of a row or column that may not be values. */
enum Verdict {
  /** It is plainly not values. It is skipped, with a notice. */
  SKIP,
  /** It could well be either. The file is refused, and the message names the flag. */
  ASK,
  /** It is most likely values. It is read, and a notice names the flag. */
  TELL,
  /** It is values. */
  KEEP
}
