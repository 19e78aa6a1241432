namespace Htm16xx.Sim.Captures;

/// <summary>A capture with its pins found, ready to be played into a chip.</summary>
internal interface IBusCapture : IDisposable
{
    string Format { get; }

    BusSignals Signals { get; }

    Sampling Sampling { get; }

    bool RateIsInferred { get; }

    /// <summary>Whether data arrives as it happens, so that results should be shown without waiting for more.</summary>
    bool IsLive { get; }

    /// <summary>The share read so far, from 0 to 1, or null when the size is unknown.</summary>
    double? Progress { get; }

    /// <summary>The time of the last sample, once everything is read.</summary>
    SimTime End { get; }

    /// <summary>What the user should know about how the file was read; complete once everything is read.</summary>
    IReadOnlyList<string> Notes { get; }

    /// <summary>The next changes, with the bits of <see cref="Pins"/>, valid until the next call. Empty is the end.</summary>
    ReadOnlySpan<PinChange> NextBlock();

    /// <summary>The worst levels of an analog pin, once everything is read.</summary>
    AnalogLevels? LevelsOf(Channel channel);
}
