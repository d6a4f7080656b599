package dev.outpace.client.files.input;

import java.util.List;

/**
 * The matrix that a reader found.
 *
 * @param source the file, or the array of an archive, that holds it
 * @param format a few words for people
 * @param rowNames one for each row, or none
 */
public record Content(Input source, Shape shape, String format, List<String> rowNames, Rows rows) {}
