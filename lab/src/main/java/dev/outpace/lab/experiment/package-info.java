/** What an experiment asks for: parameters, sweeps and fault schedules. */
@NullMarked
package dev.outpace.lab.experiment;

import org.jspecify.annotations.NullMarked;
