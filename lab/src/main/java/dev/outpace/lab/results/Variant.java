package dev.outpace.lab.results;

/**
 * One of the ways of serving a request that an experiment compares.
 *
 * @param policy empty in the results of releases that did not record it
 */
public record Variant(String scheme, String decodeAt, String stop, String policy) {
  public Variant withPolicy(String value) {
    return new Variant(scheme, decodeAt, stop, value);
  }
}
