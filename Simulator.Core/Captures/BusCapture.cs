using System.Collections.Concurrent;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Captures.Opening;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Captures.Rates;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>A capture in any format with the pins of its chips found: a source of edges, ready to be played.</summary>
internal sealed class BusCapture : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(250);

    private readonly CaptureFile file;
    private readonly ChipFinder finder;
    private readonly CaptureOptions options;
    private BusPass pass;
    private Workers? liveReader;

    private BusCapture(CaptureFile file, CapturePass first, IReadOnlyList<CaptureOptions> perChip)
    {
        this.file = file;
        options = perChip[0];
        finder = new ChipFinder(file, first.Reader.Channels, perChip);
        pass = new BusPass(file, first, finder, options);
        if (!perChip.Any(chip => chip.IsReadTwice))
            LetPipeGo();
    }

    /// <inheritdoc cref="CaptureFile.Name"/>
    public string Name => file.Name;

    public string Format => pass.Reader.Format;

    /// <inheritdoc cref="ChipFinder.Chips"/>
    public IReadOnlyList<BusSignals> Chips => finder.Chips;

    /// <summary>The first chip's pins.</summary>
    public BusSignals Signals => Chips[0];

    public Sampling Sampling => pass.Reader.Sampling;

    public bool RateIsInferred => pass.Reader.RateIsInferred;

    /// <summary>Whether data arrives as it happens, so that results should be shown without waiting for more.</summary>
    public bool IsLive => file.IsLive;

    /// <summary>The share read so far, from 0 to 1, or null when the size is unknown.</summary>
    public double? Progress => IsLive ? null : pass.Progress;

    /// <summary>The time of the last sample, once everything is read.</summary>
    public SimTime End => pass.Reader.End;

    /// <inheritdoc cref="CaptureReader.Gaps"/>
    public ConcurrentQueue<Gap> Gaps => pass.Reader.Gaps;

    /// <inheritdoc cref="CaptureReader.UnfinishedRises"/>
    public ConcurrentQueue<UnfinishedRise> UnfinishedRises => pass.Reader.UnfinishedRises;

    /// <inheritdoc cref="CaptureReader.PossibleGrid"/>
    public PossibleGrid? PossibleGrid => pass.Reader.PossibleGrid;

    /// <summary>What the user should know about how the file was read; complete once everything is read.</summary>
    public IReadOnlyList<string> Notes => [.. finder.Notes, .. pass.Notes, .. UnsearchedNote()];

    private bool CanSearchAgain => finder.Quiet.Count > 0 && (!IsLive || options.KeepsPipe);

    /// <param name="path">A file, a pipe, a Saleae export folder, or <c>-</c> for standard input.</param>
    /// <param name="perChip">What the user said: one for all the chips, or one for each. They differ only in their pins.</param>
    public static BusCapture Open(string path, params IReadOnlyList<CaptureOptions> perChip)
    {
        var file = CaptureFile.Open(path, perChip[0]);
        CapturePass? pass = null;
        try
        {
            pass = file.Start(perChip[0].Cancellation);
            return new BusCapture(file, pass, perChip);
        }
        catch
        {
            pass?.Dispose();
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// For each of <see cref="Protocols.Pins"/> from the lowest, its bit in a change. With one chip, each is at its own bit.
    /// </summary>
    public IReadOnlyList<int?> BitsOf(BusSignals chip) =>
        [.. chip.InPinOrder.Select(pin => pin.Channel is null ? (int?)null : pass.BitOf(pin.Channel))];

    /// <inheritdoc cref="BusPass.NextBlock"/>
    public ReadOnlySpan<PinChange> NextBlock() => pass.NextBlock();

    /// <summary>As <see cref="NextBlock()"/>, but says when a live source has sent nothing for a moment, and goes on waiting.</summary>
    public ReadOnlySpan<PinChange> NextBlock(Action? whenQuiet)
    {
        if (whenQuiet is null || !IsLive)
            return NextBlock();
        liveReader ??= new Workers("Live capture");
        Task<PinChange[]> reading = liveReader.Start(() => NextBlock().ToArray());
        if (!Workers.EndsWithin(reading, Moment))
            whenQuiet();
        return Workers.ResultOf(reading);
    }

    /// <summary>Asked at the end. If a chip was first addressed late, it joins <see cref="Chips"/> and the capture starts over.</summary>
    public bool StartOverIfChipsWereMissed()
    {
        if (!CanSearchAgain || pass.Woken.Count == 0 || !finder.FindLate(pass.Woken))
            return false;
        StartOver();
        return true;
    }

    /// <summary>Finds late chips now, for a caller that cannot take back what it has done. It reads only if there may be any.</summary>
    public void LookAhead()
    {
        if (!CanSearchAgain)
            return;
        try
        {
            while (!pass.HasEnded)
                pass.NextBlock();
            if (StartOverIfChipsWereMissed())
                return;
        }
        catch (InputException) when (!pass.HasEnded)
        {
            // The damage is reported when it is played, after what comes before it.
        }

        finder.StopWatching();
        StartOver();
    }

    /// <summary>Goes back to the start, for a caller that said that it would.</summary>
    public void Rewind()
    {
        StartOver();
        LetPipeGo();
    }

    /// <inheritdoc cref="ChipFinder.SettingsFor"/>
    public string SettingsFor(BusSignals chip) => finder.SettingsFor(chip);

    /// <summary>Refuses a capture of several chips.</summary>
    /// <param name="taker">What can take only one, such as <c>a replay</c>.</param>
    /// <param name="choice">What to do to choose a chip, if that is not to pass its settings.</param>
    public void RequireOneChip(string taker, Func<BusSignals, string>? choice = null)
    {
        if (Chips.Count == 1)
            return;
        IEnumerable<string> choices = Chips.Select(choice ?? (chip => $"pass {finder.SettingsFor(chip)}"));
        throw InputException.In(Name, $"holds {Chips.Count} chips, and {taker} takes one. To say which, "
            + $"{string.Join(", or ", choices)}.");
    }

    /// <summary>The worst levels of an analog pin, once everything is read.</summary>
    public AnalogLevels? LevelsOf(Channel channel) => pass.LevelsOf(channel);

    public void Dispose()
    {
        liveReader?.Dispose();
        pass.Dispose();
        file.Dispose();
    }

    private void LetPipeGo()
    {
        if (finder.Quiet.Count == 0 || !options.KeepsPipe)
            file.LastPassStarted();
    }

    private void StartOver()
    {
        pass.Dispose();
        CapturePass next = file.Start(options.Cancellation);
        try
        {
            pass = new BusPass(file, next, finder, options);
        }
        catch
        {
            next.Dispose();
            throw;
        }
    }

    private IEnumerable<string> UnsearchedNote()
    {
        if (finder.Quiet.Count == 0 || CanSearchAgain || pass.Woken.Count == 0)
            yield break;
        yield return $"{string.Join(", ", pass.Woken.Select(channel => channel.Name))} moved only after the pins were found. If that is "
            + $"another chip's STB, its traffic was left out: give each chip's {Setting.Stb}, or save the capture as a file.";
    }
}
