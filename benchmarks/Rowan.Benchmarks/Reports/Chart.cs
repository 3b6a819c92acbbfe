using System.Xml.Linq;
using Rowan.Benchmarks.Peers;

namespace Rowan.Benchmarks.Reports;

/// <summary>The table's ratios as SVG bars: a column per engine, a group per job, all on one scale.</summary>
internal static class Chart
{
    private const int ColumnWidth = 440;
    private const int LabelWidth = 125;
    private const int RowHeight = 15;
    private const int UnitWidth = 50;
    private const int LongestRatio = 5;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Draw(Results results)
    {
        List<XElement> shapes = [Text(16, 22, $"Time over hand-written ADO.NET, which the line marks. Shorter is better. Bars stop at {LongestRatio}.")];
        var bottom = 0;
        foreach (var (column, engine) in results.Engines.Index())
        {
            var (left, y) = (16 + (column * ColumnWidth), 50);
            shapes.Add(Text(left, y, Table.NameOf(engine), Set("font-size", 15), Set("font-weight", "bold")));
            foreach (var job in results.Jobs)
            {
                shapes.Add(Text(left, y += 26, job, Set("font-weight", "bold")));
                var top = y + 4;
                foreach (var measurement in results.Of(engine, job).Where(m => m.Peer != PeerList.Baseline))
                {
                    shapes.AddRange(Bar(left + LabelWidth, y += RowHeight, measurement.Peer, results.Ratio(measurement)));
                }

                shapes.Add(Box(left + LabelWidth + UnitWidth, top, 1, y + 4 - top, "#333"));
            }

            bottom = y + 20;
        }

        var width = 16 + (Math.Max(results.Engines.Count, 2) * ColumnWidth);
        return new XElement(Svg + "svg", Set("width", width), Set("height", bottom), Set("viewBox", $"0 0 {width} {bottom}"), Set("font-family", "sans-serif"), Set("font-size", 12),
            Box(0, 0, width, bottom, "white"), shapes) + "\n";
    }

    private static IEnumerable<XElement> Bar(int left, int baseline, string peer, double ratio)
    {
        var length = (int)Math.Round(Math.Min(ratio, LongestRatio) * UnitWidth);
        return
        [
            Text(left - 6, baseline, peer, Set("text-anchor", "end")),
            Box(left, baseline - 10, length, RowHeight - 3, peer.StartsWith(PeerList.Plain, StringComparison.Ordinal) ? "#c8372d" : "#a9b1b8"),
            Text(left + Math.Max(length, UnitWidth) + 5, baseline, Table.Figure(ratio)),
        ];
    }

    private static XElement Box(int x, int y, int width, int height, string fill) =>
        new(Svg + "rect", Set("x", x), Set("y", y), Set("width", width), Set("height", height), Set("fill", fill));

    private static XElement Text(int x, int y, string text, params XAttribute[] style) => new(Svg + "text", Set("x", x), Set("y", y), style, text);

    private static XAttribute Set(string name, object value) => new(name, value);
}
