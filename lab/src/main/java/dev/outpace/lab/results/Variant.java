package dev.outpace.lab.results;

/** One of the ways of serving a request that an experiment compares. */
public record Variant(String scheme, String decodeAt, String stop) {}
