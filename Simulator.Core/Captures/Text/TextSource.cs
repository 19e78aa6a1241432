using Htm16xx.Sim.Captures.Logs;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>A text capture, ready to be read.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Stream">At its start and already unpacked. It need not seek, and the caller closes it.</param>
/// <param name="SampleRateHz">The user's rate: it replaces the file's, and gives time to a file that has none.</param>
/// <param name="IsLive">Whether data arrives as it happens, so that a reader must not wait while it has changes to hand over.</param>
internal sealed record TextSource(string Name, Stream Stream, long? SampleRateHz, bool IsLive)
{
    public LogOptions Log { get; init; }

    /// <summary>How much of a long file one thread parses at a time: little enough to stay in its core's cache.</summary>
    public int PieceBytes { get; init; } = 128 << 10;
}
