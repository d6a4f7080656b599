/** The administrator's services: status, loading, faults and resizing. */
@NullMarked
package dev.outpace.coordinator.admin;

import org.jspecify.annotations.NullMarked;
