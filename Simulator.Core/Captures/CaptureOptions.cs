using Htm16xx.Sim.Captures.Logs;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures;

/// <summary>What the user said about a capture. Each pin is a channel's name or number, or null to have it found.</summary>
internal sealed record CaptureOptions
{
    public string? Stb { get; init; }

    public string? Clk { get; init; }

    public string? Dio { get; init; }

    public string? Dout { get; init; }

    public string? Bin2 { get; init; }

    public string? Bin3 { get; init; }

    /// <summary>The part's; null when none was named, and either bus will do.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>The part has a separate DOUT, so look for one.</summary>
    public bool WantsDout { get; init; }

    /// <summary>The part has a touch port, so look for BIN2 and BIN3. A capture of those alone is then enough.</summary>
    public bool WantsTouch { get; init; }

    /// <summary>Replaces the file's own rate, and gives time to a file that has none.</summary>
    public long? SampleRateHz { get; init; }

    /// <summary>Pulses shorter than this are dropped.</summary>
    public SimTime Deglitch { get; init; }

    /// <summary>A pipe is kept, in a temporary file, if a chip may turn up late and it would then have to be read again.</summary>
    public bool KeepsPipe { get; init; }

    /// <summary>The caller will go back to the start, so a pipe must be kept until then.</summary>
    public bool IsReadTwice { get; init; }

    /// <summary>How to read a log of bytes.</summary>
    public LogOptions Log { get; init; }

    /// <summary>What the path <c>-</c> reads.</summary>
    public Stream? StandardInput { get; init; }

    public CancellationToken Cancellation { get; init; }
}
