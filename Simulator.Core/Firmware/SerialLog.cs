using System.Text;

namespace Htm16xx.Sim.Firmware;

/// <summary>A line that the firmware printed.</summary>
/// <param name="Time">When its first byte went to the UART.</param>
/// <param name="Port">The UART's number.</param>
/// <param name="Text">Without its line ending.</param>
internal sealed record SerialLine(SimTime Time, int Port, string Text);

/// <summary>Gathers the bytes of each UART into lines. It keeps the first lines and counts the rest, so memory is flat.</summary>
internal sealed class SerialLog
{
    public const int LinesKept = 1000;

    private const int LongestLine = 200;

    private readonly SortedDictionary<int, (SimTime Start, List<byte> Bytes)> open = [];
    private readonly List<SerialLine> lines = [];

    public IReadOnlyList<SerialLine> Lines => lines;

    public SerialLine? Last { get; private set; }

    public long Count { get; private set; }

    /// <summary>Told of every line as it ends.</summary>
    public Action<SerialLine>? OnLine { get; set; }

    public void Add(SimTime time, int port, byte value)
    {
        if (value is not ((byte)'\r' or (byte)'\n'))
        {
            if (!open.ContainsKey(port))
                open[port] = (time, []);
            open[port].Bytes.Add(value);
            if (open[port].Bytes.Count < LongestLine)
                return;
        }

        EndLine(port);
    }

    /// <summary>Ends the lines that have no ending yet.</summary>
    public void Finish()
    {
        foreach (int port in open.Keys.ToArray())
            EndLine(port);
    }

    private void EndLine(int port)
    {
        if (!open.Remove(port, out (SimTime Start, List<byte> Bytes) unfinished))
            return;
        var line = new SerialLine(unfinished.Start, port, Encoding.UTF8.GetString([.. unfinished.Bytes]));
        if (Count++ < LinesKept)
            lines.Add(line);
        Last = line;
        OnLine?.Invoke(line);
    }
}
