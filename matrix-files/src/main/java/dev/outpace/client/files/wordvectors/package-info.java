/** Word vectors as word2vec and GloVe write them. Internal. */
@NullMarked
package dev.outpace.client.files.wordvectors;

import org.jspecify.annotations.NullMarked;
