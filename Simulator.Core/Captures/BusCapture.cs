using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>A capture in any format with its pins found, ready to be played into a chip.</summary>
internal sealed class BusCapture : IDisposable
{
    // A capture shorter than this is over before a second thread would have paid for itself.
    private const long ReadAheadAfter = 1 << 16;

    private readonly CaptureFile file;
    private readonly CapturePass pass;
    private readonly PinChoice choice;
    private readonly WiringCheck? wiring;
    private readonly PinChange[] block = GC.AllocateUninitializedArray<PinChange>(1 << 12);
    private ReadAhead? ahead;
    private IReadOnlyList<string> earlyNotes = [];
    private long changes;
    private bool ended;

    private BusCapture(CaptureFile file, CapturePass pass, PinChoice choice, WiringCheck? wiring) =>
        (this.file, this.pass, this.choice, this.wiring) = (file, pass, choice, wiring);

    /// <inheritdoc cref="CaptureFile.Name"/>
    public string Name => file.Name;

    public string Format => pass.Reader.Format;

    public BusSignals Signals => choice.Signals;

    public Sampling Sampling => pass.Reader.Sampling;

    public bool RateIsInferred => pass.Reader.RateIsInferred;

    /// <summary>Whether data arrives as it happens, so that results should be shown without waiting for more.</summary>
    public bool IsLive => file.IsLive;

    /// <summary>The share read so far, from 0 to 1, or null when the size is unknown.</summary>
    public double? Progress => IsLive ? null : ended ? 1 : pass.Progress;

    /// <summary>The time of the last sample, once everything is read.</summary>
    public SimTime End => pass.Reader.End;

    /// <summary>What the user should know about how the file was read; complete once everything is read.</summary>
    /// <remarks>The reader's notes are not safe to look at while another thread may add to them.</remarks>
    public IReadOnlyList<string> Notes =>
        ahead is null || ended ? [.. choice.Notes, .. wiring?.Notes ?? [], .. pass.Notes] : earlyNotes;

    /// <param name="path">A file, a pipe, a Saleae export folder, or <c>-</c> for standard input.</param>
    /// <param name="options">What the user said about it.</param>
    public static BusCapture Open(string path, CaptureOptions options)
    {
        var file = CaptureFile.Open(path, options);
        CapturePass? pass = null;
        try
        {
            pass = file.Start(options.Cancellation);
            var choice = PinFinder.Find(file, pass.Reader.Channels, options);
            pass.Reader.Select([.. choice.Signals.InPinOrder.Select(pin => pin.Channel)]);
            file.LastPassStarted();
            return new BusCapture(file, pass, choice, WiringCheck.For(file, pass.Reader.Channels, choice.Signals, options));
        }
        catch
        {
            pass?.Dispose();
            file.Dispose();
            throw;
        }
    }

    /// <summary>The next changes, with the bits of <see cref="Pins"/>, valid until the next call. Empty is the end.</summary>
    public ReadOnlySpan<PinChange> NextBlock()
    {
        if (ended)
            return [];
        if (ahead is null && changes >= ReadAheadAfter && !IsLive && !pass.Reader.UsesSeveralCores && Environment.ProcessorCount > 1)
            (earlyNotes, ahead) = (Notes, new ReadAhead(pass));
        var next = ahead is null ? block.AsSpan(0, pass.Read(block)) : ahead.NextBlock();
        if (wiring is { IsDone: false })
            wiring.Add(next);
        changes += next.Length;
        ended = next.IsEmpty;
        return next;
    }

    /// <summary>As <see cref="NextBlock()"/>, but says when a live source has sent nothing for a moment, and goes on waiting.</summary>
    public ReadOnlySpan<PinChange> NextBlock(Action? whenQuiet)
    {
        const int MomentMilliseconds = 250;
        if (whenQuiet is null || !IsLive)
            return NextBlock();
        Task<PinChange[]> reading = Task.Run(() => NextBlock().ToArray());
        if (Task.WaitAny([reading], MomentMilliseconds) < 0)
            whenQuiet();
        return reading.GetAwaiter().GetResult();
    }

    /// <summary>The worst levels of an analog pin, once everything is read.</summary>
    public AnalogLevels? LevelsOf(Channel channel) => pass.Reader.LevelsOf(channel);

    public void Dispose()
    {
        ahead?.Dispose();
        ahead = null;
        pass.Dispose();
        file.Dispose();
    }
}
