namespace Htm16xx.Sim.Waveforms;

internal sealed record VcdOptions
{
    /// <summary>Null for all of the part's.</summary>
    public SignalSet? Signals { get; init; }

    /// <summary>For the header; one line of plain words.</summary>
    public string? Comment { get; init; }

    /// <summary>Write z for a released pin.</summary>
    public bool OpenDrain { get; init; }

    /// <summary>
    /// Write a vector as one <c>b</c> value, at the first of which libsigrok 0.5 drops the rest of the file, not bit by bit.
    /// </summary>
    public bool Packed { get; init; }

    /// <summary>The rate that the bus was captured at, so that checking the dump is no more certain than checking the capture.</summary>
    public long? SampleRateHz { get; init; }

    /// <summary>The input had no times, so that checking the dump must not pass those that were made up for it.</summary>
    public bool IsUntimed { get; init; }
}
