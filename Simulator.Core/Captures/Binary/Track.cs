using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Binary;

/// <summary>Some of a capture's selected channels, stored apart from the rest.</summary>
internal abstract class Track : IDisposable
{
    /// <summary>The time of the last sample, once <see cref="Read"/> has returned 0.</summary>
    public SimTime End { get; protected set; }

    /// <summary>The share read so far.</summary>
    public abstract double Progress { get; }

    /// <inheritdoc cref="CaptureReader.Read"/>
    public abstract int Read(Span<PinChange> block);

    public abstract void Dispose();
}

/// <summary>A selected channel, and the bits of each change that it fills: several, if it was selected more than once.</summary>
internal readonly record struct Selected(Channel Channel, ulong Bits);
