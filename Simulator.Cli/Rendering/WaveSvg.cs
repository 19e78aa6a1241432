using System.Net;
using System.Text;
using Htm16xx.Sim.Waveforms;

namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>Waveforms as an SVG with its own background. It has no style sheet or script, which trackers strip.</summary>
internal sealed class WaveSvg
{
    public const int MostFrames = PlotWidth / 2;

    private const int PlotWidth = 960, Top = 78, Pitch = 22, Swing = 14, GroupGap = 8, Padding = 16, LongestTitle = 100;
    private const double CharacterWidth = 7.3;
    private const string Text = "#1f2328", Faint = "#59636e", Grid = "#d8dee4";

    private readonly StringBuilder svg = new();
    private readonly WavePicture picture;
    private readonly int left;

    private WaveSvg(WavePicture picture)
    {
        this.picture = picture;
        left = Padding + 10 + (int)(picture.Lanes.Max(lane => lane.Name.Length) * CharacterWidth);
    }

    public static string Of(WavePicture picture) => new WaveSvg(picture).Write();

    private static string ColourOf(Lane lane) => lane.Name switch
    {
        ['S', 'E', 'G', ..] => "#c2410c",
        ['G', 'R', 'I', 'D', ..] => "#15803d",
        "STB" or "CLK" or "DIO" or "DOUT" => "#0b5cc4",
        _ => "#6d28d9",
    };

    // XML cannot hold the last two code points of the basic plane, even escaped.
    private static string Escaped(string text) =>
        WebUtility.HtmlEncode(Ink.Safe(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD'));

    private string Write()
    {
        IReadOnlyList<Lane> lanes = picture.Lanes;
        int[] tops = new int[lanes.Count];
        for (int i = 0; i < tops.Length; i++)
            tops[i] = i == 0 ? Top : tops[i - 1] + Pitch + (ColourOf(lanes[i]) == ColourOf(lanes[i - 1]) ? 0 : GroupGap);
        (int width, int bottom) = (left + PlotWidth + Padding, tops[^1] + Pitch);
        var axis = TimeAxis.For(picture.Window, 12);
        string title = picture.Title.Length <= LongestTitle ? picture.Title
            : $"{picture.Title[..30]}...{picture.Title[^(LongestTitle - 33)..]}";

        svg.Append($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 30}" viewBox="0 0 {width} {bottom + 30}" role="img"
             font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" fill="{Text}">
            <title>{Escaped(picture.Title)}</title>
            <defs><pattern id="unknown" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <path d="M2 0V5" stroke="{Faint}"/></pattern></defs>
            <rect width="100%" height="100%" fill="#fff"/>
            <text x="{Padding}" y="24" font-size="15" font-weight="bold">{Escaped(title)}</text>
            <text x="{Padding}" y="43" fill="{Faint}">{picture.CaptionWith(axis)}</text>
            <text x="{Padding}" y="{bottom + 18}" fill="{Faint}" font-size="11">{Legend()}</text>

            """);
        foreach ((SimTime time, string label) in axis.Ticks)
        {
            double half = label.Length * CharacterWidth / 2;
            svg.Append($"<path d=\"M{X(time)} {Top - 8}V{bottom}\" stroke=\"{Grid}\"/>")
                .Append($"<text x=\"{Math.Min(X(time), width - half):0.##}\" y=\"{Top - 13}\" text-anchor=\"middle\">{label}</text>\n");
        }

        for (int i = 0; i < lanes.Count; i++)
            WriteLane(lanes[i], tops[i]);
        return svg.Append("</svg>\n").ToString();
    }

    private string Legend() => "Simulated by htm16xx. A pin sources when high and sinks when low."
        + (picture.Shows(Lane.Unknown) ? " Hatched: unknown." : "") + (picture.Shows(Lane.Released) ? " Mid-level: released." : "");

    private double X(SimTime time) => Math.Round(left + (picture.Window.ShareAt(time) * PlotWidth), 2);

    private void WriteLane(Lane lane, int top)
    {
        StringBuilder line = new(), shade = new(), unknown = new(), busy = new(), values = new();
        bool isJoined = false;
        foreach ((double from, double to, int? value) in Stretches(lane))
        {
            string box = $"M{from} {top}H{to}v{Swing}H{from}z";
            if (value is null or Lane.Unknown || lane.IsVector)
            {
                (value is null ? busy : value == Lane.Unknown ? unknown : line).Append(box);
                if (value >= 0 && to - from > 4 + (lane.Text(value.Value).Length * CharacterWidth))
                    values.Append(
                        $"<text x=\"{(from + to) / 2:0.##}\" y=\"{top + 11}\" text-anchor=\"middle\">{lane.Text(value.Value)}</text>");
                isJoined = false;
                continue;
            }

            int y = top + (value == Lane.Released ? Swing / 2 : value == 0 ? Swing : 0);
            line.Append(isJoined ? $"V{y}H{to}" : $"M{from} {y}H{to}");
            shade.Append(value == 1 ? box : "");
            isJoined = true;
        }

        string colour = ColourOf(lane);
        svg.Append($"<g id=\"{lane.Name}\"><text x=\"{left - 10}\" y=\"{top + 11}\" text-anchor=\"end\">{lane.Name}</text>");
        WritePath(shade, $"fill=\"{colour}\" fill-opacity=\".13\"");
        WritePath(unknown, $"fill=\"url(#unknown)\" stroke=\"{Faint}\" stroke-width=\".6\"");
        WritePath(busy, $"fill=\"{colour}\" stroke=\"{colour}\"");
        WritePath(line, $"fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.2\"");
        svg.Append(values).Append("</g>\n");
    }

    // Neighbouring runs too narrow to tell apart become one stretch with no value, which keeps the file small.
    private List<(double From, double To, int? Value)> Stretches(Lane lane)
    {
        const double Narrow = 0.5;
        List<(double From, double To, int? Value)> stretches = [];
        foreach ((SimTime start, SimTime end, int value) in lane.Runs(picture.Window))
        {
            (double from, double to) = (X(start), X(end));
            if (to - from < Narrow && stretches is [.., var last] && (last.Value is null || last.To - last.From < Narrow))
                stretches[^1] = (last.From, to, null);
            else
                stretches.Add((from, to, value));
        }

        return stretches;
    }

    private void WritePath(StringBuilder path, string paint)
    {
        if (path.Length > 0)
            svg.Append("<path d=\"").Append(path).Append("\" ").Append(paint).Append("/>");
    }
}
