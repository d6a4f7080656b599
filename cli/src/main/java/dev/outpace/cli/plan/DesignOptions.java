package dev.outpace.cli.plan;

/** The earlier name of {@link ParameterOptions}. */
public final class DesignOptions extends ParameterOptions {}
