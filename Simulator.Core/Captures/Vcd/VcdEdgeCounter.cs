namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Counts the edges of every channel at once, so that a dump of thousands of bits is not read again for each 64.</summary>
internal sealed class VcdEdgeCounter(int channels)
{
    private readonly bool[] isLow = new bool[channels];
    private readonly long?[] lastEdge = new long?[channels];

    public long[] Edges { get; } = new long[channels];

    /// <param name="channel">Its index.</param>
    /// <param name="high">Its level from now on.</param>
    /// <param name="time">Null while the starting levels are being given.</param>
    public void Set(int channel, bool high, long? time)
    {
        if (isLow[channel] != high)
            return;
        isLow[channel] = !high;
        if (time is null)
            return;

        // There and back at one time is no edge.
        bool undoes = lastEdge[channel] == time;
        Edges[channel] += undoes ? -1 : 1;
        lastEdge[channel] = undoes ? null : time;
    }
}
