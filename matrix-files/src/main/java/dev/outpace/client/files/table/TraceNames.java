package dev.outpace.client.files.table;

import java.util.regex.Pattern;

/** What the text of a trace's headings and cells shows. */
final class TraceNames {
  private static final String NODE = "node|edge|worker|server|host(?:name)?|machine|rank|peer";
  private static final Pattern HEADS_NODES =
      Pattern.compile("(?i)(?:" + NODE + ")s?(?:[ _.-]?(?:id|name|index|no\\.?))?");
  private static final Pattern A_NODE =
      Pattern.compile("(?i).*(?:" + NODE + ")[ _.-]?(?:\\d.*|[a-rt-z])|[new][ _-]?\\d++");
  private static final String REQUEST =
      "job|req|request|task|run|batch|trace|sample|query|iter|iteration|round|row|step|trial";
  private static final Pattern A_REQUEST =
      Pattern.compile("(?i)(?:" + REQUEST + "|r|t|q)[ _#-]?\\d++");
  private static final Pattern HEADS_REQUESTS =
      Pattern.compile(
          "(?i:(?:"
              + REQUEST
              + ")(?:[ _.-]?(?:id|no\\.?|num|number))?|.*time[ _]?stamp.*|ts|clock|unix.*|uuid|seed"
              + "|(?:year|month|day|hour|minute|second)s?|yyyy|mm|dd)|.*\\p{Ll}I[Dd]");
  private static final Pattern HEADS_A_FIGURE =
      Pattern.compile(
          "(?i)(?:.*[ _.-])?(?:mean|avg|average|median|min|max|sum|totals?|std|stddev|n?bytes|size|count):?(?:[ _.-].*)?");
  private static final Pattern MONTH =
      Pattern.compile(
          "(?i)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\\.?,?");
  private static final Pattern WHEN =
      Pattern.compile(
          "(?i)\\d[-/.]\\d++[-/.]\\d|\\d:\\d\\d|\\d{8}T\\d|\\d[ -]" + MONTH + "[ -]\\d|^\\d\\d?,$");

  private TraceNames() {}

  /** "worker" or "node_id": the cells below say whose delays a row holds. */
  static boolean headsNodes(String heading) {
    return HEADS_NODES.matcher(heading).matches();
  }

  /** "node1", "latency_worker_2" or "n3". */
  static boolean isANode(String name) {
    return A_NODE.matcher(name).matches();
  }

  /** "req-17". */
  static boolean isARequest(String name) {
    return A_REQUEST.matcher(name).matches();
  }

  /** "jobid", "time" or "month": the cells below tell requests apart. */
  static boolean headsRequests(String heading) {
    return HEADS_REQUESTS.matcher(heading).matches() || Names.headsAnIndex(heading);
  }

  /** "mean" or "bytes": a figure that is no node's delay. */
  static boolean isAFigure(String name) {
    return HEADS_A_FIGURE.matcher(name).matches();
  }

  static boolean isAMonth(String cell) {
    return MONTH.matcher(cell).matches();
  }

  /** A date, a time of day, or a part of one. An IPv4 address passes too. */
  static boolean isAMoment(String cell) {
    return isAMonth(cell) || WHEN.matcher(cell).find();
  }
}
