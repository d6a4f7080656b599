package dev.outpace.coordinator.core.members;

/**
 * How long the latest message of each kind took on one node's emulated link, its wait for the link
 * included. Each is 0 if there was no such message, or no emulated link.
 */
public record LinkTimes(long workNanos, long productsNanos, long decodeNanos, long decodedNanos) {}
