package utilisp.repl.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import utilisp.repl.lab.RunFigures.WordCounts;
import utilisp.repl.lab.Sweep.Point;

/** The web page of a sweep. The table is plain HTML; the page's script draws the charts. */
final class SweepPage {
  private SweepPage() {}

  static String toHtml(String title, SweepTables tables) {
    JsonArray series = new JsonArray();
    for (Sweep sweep : tables.sweeps()) {
      JsonArray points = new JsonArray();
      for (Point point : sweep.points()) {
        Timings timings = point.timings();
        if (timings != null) {
          points.add(toJson(sweep, point, timings));
        }
      }
      JsonObject one = new JsonObject();
      one.addProperty("name", sweep.collector().toString());
      one.add("points", points);
      series.add(one);
    }
    return HtmlPage.fill(
        "sweep", series, Map.of("title", HtmlPage.escape(title), "rows", toHtml(tables.rows())));
  }

  private static JsonObject toJson(Sweep sweep, Point point, Timings timings) {
    JsonObject json = new JsonObject();
    json.addProperty("bytes", point.heapBytes());
    json.addProperty("multiple", sweep.multiple(point));
    json.addProperty("repeats", timings.repeats());
    json.add("time", toJson(timings.run()));
    json.add("gc", toJson(timings.inPauses()));
    json.add("pause", toJson(timings.longestPause()));
    json.add("collections", exactly(timings.collections()));
    WordCounts words = point.words();
    if (words != null) {
      json.add("reads", exactly(words.readInPauses()));
      json.add("writes", exactly(words.writtenInPauses()));
    }
    return json;
  }

  private static JsonArray exactly(long count) {
    return toJson(new Spread(count, count, count));
  }

  private static JsonArray toJson(Spread spread) {
    JsonArray json = new JsonArray();
    json.add(spread.least());
    json.add(spread.median());
    json.add(spread.most());
    return json;
  }

  private static String toHtml(List<List<String>> rows) {
    StringBuilder html = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      html.append("<tr>");
      for (int column = 0; column < rows.get(i).size(); column++) {
        html.append(i == 0 ? "<th" : "<td").append(column == 0 ? ">" : " class=n>");
        html.append(HtmlPage.escape(rows.get(i).get(column)));
      }
      html.append('\n');
    }
    return html.toString();
  }
}
