using System.Text.Json;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Cli.Rendering;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Cli.Report;

/// <summary>
/// The bulk of the page's data, in columns, which are smaller than objects and quicker to parse. Page/data.js reads them.
/// </summary>
internal sealed class TrafficJson(Utf8JsonWriter json, Part part, Recording recording)
{
    private readonly IReadOnlyList<Stretch> stretches = recording.Detail.Stretches;

    public void Write()
    {
        json.Object("edges", () =>
        {
            IEnumerable<PinChange> edges = stretches.SelectMany(stretch => stretch.Edges);
            WriteTimes("times", edges.Select(edge => edge.Time));
            json.WriteBase64String("levels", [.. edges.Select(edge => (byte)edge.Levels)]);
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

    private static IEnumerable<long> Steps(IEnumerable<long> values)
    {
        long before = 0;
        foreach (long value in values)
        {
            yield return value - before;
            before = value;
        }
    }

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
        // A touch read is listed as it ends, which may be inside a transaction.
        Row[] rows = [.. recording.Transactions.Rows, .. stretches.SelectMany(stretch => stretch.Rows)];
        Array.Sort(rows, (a, b) => (a.Start, a.End, a.Number).CompareTo((b.Start, b.End, b.Number)));
        WriteTimes("times", rows.SelectMany(row => new[] { row.Start, row.End }));
        WriteColumn("numberSteps", Steps(rows.Select(row => row.Number)), json.WriteNumberValue);
        WriteColumn("hex", rows, row => json.WriteStringValue(row.Hex));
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
        foreach (DisplayChange change in recording.Displays.Changes.Concat(stretches.SelectMany(stretch => stretch.Displays))
            .OrderBy(each => each.Time))
        {
            if (changes is not [.., var last] || (last.State, last.Scan) != (change.State, change.Scan))
                changes.Add(change);
        }

        WriteTimes("times", changes.Select(change => change.Time));
        WriteColumn("ram", changes, change => WriteRam(change.State));
        WriteShared("controls", changes.Select(change => change.State with { Ram = 0, KnownBytes = 0 }), WriteControl);
        WriteShared("plans", changes.Select(change => change.Scan), plan =>
        {
            WriteFrame("before", plan.Before);
            WriteFrame("after", plan.After);
        });
    }

    private void WriteRam(DisplayState state)
    {
        Span<char> text = stackalloc char[2 * part.RamBytes];
        text.Fill('-');
        for (int address = 0; address < part.RamBytes; address++)
            state[address]?.TryFormat(text[(2 * address)..], out _, "X2");
        json.WriteStringValue(text);
    }

    private void WriteControl(DisplayState state)
    {
        json.Flag("on", state.On);
        json.Number("brightness", state.Brightness);
        json.Number("mode", state.Mode);
        json.WriteNumber("grids", part.GridsIn(state.Mode));
        if (state.KeyPin is bool keyPin)
            json.WriteBoolean("keyPin", keyPin);

        // For each SEG pin, the pins that held keys join it to.
        if (state.ShortingKeys != 0)
            json.Numbers("joined", Enumerable.Range(0, Part.MaxSegments).Select(pin =>
                (int?)part.Keys.Spread(1 << pin, state.ShortingKeys)));
    }

    private void WriteFrame(string name, ScanFrame frame) =>
        json.Array(name, [frame.Start.Nanoseconds, frame.Index, frame.Grids], json.WriteNumberValue);

    // The writer holds everything until it is flushed.
    private void WriteColumn<T>(string name, IEnumerable<T> items, Action<T> writeItem) => json.Array(name, items, item =>
    {
        writeItem(item);
        if (json.BytesPending > 1 << 15)
            json.Flush();
    });

    // The steps from each time to the next, in the largest unit of picoseconds that divides them all.
    private void WriteTimes(string name, IEnumerable<SimTime> times) => json.Object(name, () =>
    {
        IEnumerable<long> steps = Steps(times.Select(time => time.Picoseconds));
        long unit = Math.Max(1, steps.Aggregate(0L, CommonDivisor));
        json.WriteNumber("unit", unit);
        WriteColumn("steps", steps, step => json.WriteNumberValue(step / unit));
    });

    // Each different value once, and an index for each item.
    private void WriteShared<T>(string name, IEnumerable<T> items, Action<T> writeFields)
        where T : notnull => json.Object(name, () =>
    {
        OrderedDictionary<T, int> indexes = [];
        WriteColumn("indexes", items, item =>
            json.WriteNumberValue(indexes.TryAdd(item, indexes.Count) ? indexes.Count - 1 : indexes[item]));
        json.Objects("values", indexes.Keys, writeFields);
    });
}
