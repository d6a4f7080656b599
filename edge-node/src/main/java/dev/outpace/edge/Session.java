package dev.outpace.edge;

import dev.outpace.runtime.link.Conduit;
import dev.outpace.runtime.loop.Loop;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.ToEdge;

/**
 * What the jobs and decodings that came on one stream share. They all end with the stream. The pace
 * queue and the memory are the node's, and serve the streams of all coordinators.
 */
record Session(
    Loop loop,
    Conduit<FromEdge, ToEdge> conduit,
    PaceQueue paceQueue,
    MemoryAccount memory,
    EdgeMeters meters) {}
