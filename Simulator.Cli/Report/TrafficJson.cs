using System.Text.Json;
using Htm16xx.Sim.Cli.Rendering;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>The bulk of the page's data, in columns, which are smaller than objects and quicker to parse. Page/data.js reads them.</summary>
internal sealed class TrafficJson(Utf8JsonWriter json, Part part, Recording recording)
{
    private readonly IReadOnlyList<Stretch> stretches = recording.Detail.Stretches;

    public void Write()
    {
        json.Object("edges", () =>
        {
            (SimTime Time, byte Levels)[] edges = [.. stretches.SelectMany(stretch => stretch.Edges)];
            WriteTimes("times", edges.Select(edge => edge.Time));
            json.WriteBase64String("levels", [.. edges.Select(edge => edge.Levels)]);
            WriteTimes("kept", KeptFromAndTo());
        });
        json.Object("bytes", () =>
        {
            BusByte[] bytes = [.. stretches.SelectMany(stretch => stretch.Bytes)];
            WriteTimes("times", bytes.Select(each => each.Time));
            json.WriteBase64String("triples", [.. bytes.SelectMany(each => new[] { each.Value, (byte)each.Role, each.Address })]);
        });
        json.Object("rows", WriteRows);
        json.Object("displays", WriteDisplays);
    }

    private static long CommonDivisor(long a, long b) => b == 0 ? Math.Abs(a) : CommonDivisor(b, a % b);

    private static IEnumerable<long> Steps(IEnumerable<long> values) => values.Zip(values.Prepend(0), (value, before) => value - before);

    private List<SimTime> KeptFromAndTo()
    {
        List<SimTime> bounds = [];
        foreach (Stretch stretch in stretches)
        {
            if (bounds is [.., var end] && end == stretch.From)
                bounds[^1] = stretch.To;
            else
                bounds.AddRange(stretch.From, stretch.To);
        }

        return bounds;
    }

    private void WriteRows()
    {
        Row[] rows = [.. recording.Transactions.Rows.Concat(stretches.SelectMany(stretch => stretch.Rows)).OrderBy(row => row.Start)];
        WriteTimes("times", rows.SelectMany(row => new[] { row.Start, row.End }));
        json.Array("numberSteps", Steps(rows.Select(row => row.Number)), json.WriteNumberValue);
        json.WriteString("hex", string.Join(' ', rows.Select(row => row.Hex)));
        WriteShared("meanings", rows.Select(row => row.Meaning), meaning =>
        {
            json.WriteString("kind", meaning.Kind);
            json.WriteString("text", meaning.Text);
            json.WriteString("rules", meaning.Rules);
        });
    }

    private void WriteDisplays()
    {
        List<DisplayChange> changes = [];
        foreach (DisplayChange change in recording.Displays.Changes.Concat(stretches.SelectMany(stretch => stretch.Displays)).OrderBy(each => each.Time))
        {
            if (changes is not [.., var last] || (last.State, last.Scan) != (change.State, change.Scan))
                changes.Add(change);
        }

        WriteTimes("times", changes.Select(change => change.Time));
        json.Strings("ram", changes.Select(change => string.Concat(change.State.Bytes(part).Select(value => value?.ToString("X2") ?? "--"))));
        WriteShared("controls", changes.Select(change => change.State with { Ram = 0, KnownBytes = 0 }), WriteControl);
        WriteShared("plans", changes.Select(change => change.Scan), plan =>
        {
            WriteFrame("before", plan.Before);
            WriteFrame("after", plan.After);
        });
    }

    private void WriteControl(DisplayState state)
    {
        json.Flag("on", state.On);
        json.Number("brightness", state.Brightness);
        json.Number("mode", state.Mode);
        json.WriteNumber("grids", part.GridsIn(state.Mode));

        // For each SEG pin, the pins that held keys join it to.
        if (state.ShortingKeys != 0)
            json.Numbers("joined", Enumerable.Range(0, Part.MaxSegments).Select(pin => (int?)part.Keys.Spread(1 << pin, state.ShortingKeys)));
    }

    private void WriteFrame(string name, ScanFrame frame) =>
        json.Array(name, [frame.Start.Nanoseconds, frame.Index, frame.Grids], json.WriteNumberValue);

    // The steps from each time to the next, in the largest unit of picoseconds that divides them all.
    private void WriteTimes(string name, IEnumerable<SimTime> times) => json.Object(name, () =>
    {
        long[] steps = [.. Steps(times.Select(time => time.Picoseconds))];
        long unit = Math.Max(1, steps.Aggregate(0L, CommonDivisor));
        json.WriteNumber("unit", unit);
        json.Array("steps", steps, step => json.WriteNumberValue(step / unit));
        json.Flush();
    });

    // Each different value once, and an index for each item.
    private void WriteShared<T>(string name, IEnumerable<T> items, Action<T> writeFields)
        where T : notnull => json.Object(name, () =>
    {
        OrderedDictionary<T, int> indexes = [];
        json.Array("indexes", items, item => json.WriteNumberValue(indexes.TryAdd(item, indexes.Count) ? indexes.Count - 1 : indexes[item]));
        json.Objects("values", indexes.Keys, writeFields);
        json.Flush();
    });
}
