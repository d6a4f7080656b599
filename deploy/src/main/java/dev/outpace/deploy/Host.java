package dev.outpace.deploy;

import java.util.List;

/**
 * A line of a hosts file. An option that was left out is empty.
 *
 * @param name what ssh or srun is given
 * @param roles coordinator, edge and user; each may be repeated
 * @param address how the others reach it, if not by its name
 * @param dir the folder under which it keeps its files
 * @param javaHome its Java, if not the one on its path
 * @param metrics the address on which its nodes serve metrics, if not loopback
 */
record Host(
    String name, List<String> roles, String address, String dir, String javaHome, String metrics) {}
