using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>
/// The one way in which a capture reaches its chips. Fresh chips take the capture's own times. One that is already running, as in a
/// vector, takes the first sample at its present time.
/// </summary>
internal sealed class CapturePlayer
{
    private readonly BusCapture capture;
    private readonly IReadOnlyList<CapturedChip> chips;
    private readonly PinMap[] maps;
    private readonly CaptureAudit[] audits;
    private readonly SharedLines? shared;
    private readonly SlowRises slowRises;
    private readonly List<string> notes = [];
    private SimTime? delay;
    private bool needsRouting;
    private PinChange latest;

    public CapturePlayer(string path, BusCapture capture, params IReadOnlyList<CapturedChip> chips)
    {
        this.capture = capture;
        this.chips = chips;
        maps = [.. chips.Select(chip => new PinMap(capture.BitsOf(chip.Signals), chip.Model.Setup.SeparateDout))];
        audits = [.. chips.Select(chip => new CaptureAudit(chip.Model, chip.Signals, path, capture))];
        CapturedChip[] real = [.. chips.Where(chip => !chip.IsDouble)];
        shared = real.Length > 1 ? new SharedLines(capture, real) : null;
        slowRises = new SlowRises(capture, chips);
        foreach (CapturedChip chip in chips)
        {
            chip.Model.TouchPort.IsDataCaptured = chip.Signals.Bin3 is not null;
            chip.Model.Judge(capture.Sampling);
        }
    }

    /// <summary>The supply, to check analog levels against.</summary>
    public double? Vdd { get; init; }

    /// <summary>A capture with no traffic is played rather than refused.</summary>
    public bool MayBeIdle { get; init; }

    /// <summary>Complete at the end.</summary>
    public IReadOnlyList<string> Notes => [.. capture.Notes, .. notes.Distinct()];

    /// <summary>Plays a block. False is the end, which the chips' time has then reached.</summary>
    public bool PlayNext(Action? whenQuiet = null)
    {
        ReadOnlySpan<PinChange> block = capture.NextBlock(whenQuiet);
        if (block.IsEmpty)
        {
            End();
            return false;
        }

        if (delay is null)
        {
            Begin(block[0]);
            block = block[1..];
        }

        while (!block.IsEmpty)
        {
            int length = capture.Gaps.TryPeek(out Gap gap) ? CountUpTo(gap.From, block) : block.Length;
            if (length == 0)
            {
                block = CrossNextGap(block);
                continue;
            }

            if (slowRises.NextFrom(block[0]) is SimTime rise)
                length = CountUpTo(rise, block[..length]);
            length = shared?.NextTurn(block[..length]) ?? length;
            Apply(block[..length]);
            slowRises.Report(latest.Time);
            block = block[length..];
        }

        return true;
    }

    private static int CountUpTo(SimTime time, ReadOnlySpan<PinChange> changes)
    {
        int count = changes[^1].Time <= time ? changes.Length : 0;
        while (count < changes.Length && changes[count].Time <= time)
            count++;
        return count;
    }

    // Returns the changes that are left, since one at the gap's end is no edge.
    private ReadOnlySpan<PinChange> CrossNextGap(ReadOnlySpan<PinChange> after)
    {
        capture.Gaps.TryDequeue(out Gap gap);
        if (gap.Until <= latest.Time)
            return after;
        bool givesLevels = !after.IsEmpty && after[0].Time <= gap.Until;
        latest = new PinChange(gap.Until, givesLevels ? after[0].Levels : latest.Levels);
        shared?.CheckKeyReads();
        shared?.Begin(latest);
        foreach ((CapturedChip chip, PinMap map) in chips.Zip(maps))
        {
            var first = new PinChange(Delayed(gap.Until), map.Route(latest.Levels, chip.Model.Port.Levels));
            chip.Model.CrossGap(Delayed(gap.From), first, map.Captured);
        }

        return givesLevels ? after[1..] : after;
    }

    private void Begin(PinChange first)
    {
        ChipModel any = chips[0].Model;
        delay = any.HasBegun ? any.Now - first.Time : SimTime.Zero;
        needsRouting = any.HasBegun || capture.Chips.Count > 1 || !maps[0].IsStraight;
        SimTime start = Delayed(first.Time);
        latest = first;
        shared?.Begin(first);
        foreach ((CapturedChip chip, PinMap map) in chips.Zip(maps))
        {
            ChipModel model = chip.Model;
            model.Contacts.Add(
                chip.Presses.Select(press => press.IsThroughout ? press with { From = SimTime.Min(start, press.From) } : press));
            model.BeginCapture(new PinChange(start, map.Route(first.Levels, model.Port.Levels)), map.Captured);
        }
    }

    private void Apply(ReadOnlySpan<PinChange> changes)
    {
        latest = changes[^1];
        SimTime reached = Delayed(latest.Time);
        for (int index = 0; index < chips.Count; index++)
        {
            ChipModel model = chips[index].Model;
            model.Apply(needsRouting ? maps[index].Route(changes, model.Port.Levels, delay!.Value) : changes);
            model.AdvanceTo(reached);
        }
    }

    private void End()
    {
        while (!capture.Gaps.IsEmpty)
            CrossNextGap([]);
        shared?.CheckKeyReads();
        foreach ((CapturedChip chip, CaptureAudit audit) in chips.Zip(audits))
        {
            chip.Model.AdvanceTo(SimTime.Max(chip.Model.Now, Delayed(capture.End)));
            chip.Model.TouchPort.EndCapture();
            if (!MayBeIdle)
                audit.RequireTraffic();
            if (audit.CheckLevels(Vdd) is string note)
                notes.Add(note);
            if (!chip.IsDouble && capture.PossibleGrid?.Doubt(Assessment.Of(chip.Model).Timing) is string doubt)
                notes.Add(doubt);
        }
    }

    private SimTime Delayed(SimTime time) => delay > SimTime.Zero && time > SimTime.Limit - delay
        ? throw new InputException("the capture takes the vector past the limit of 50 days. Shorten its waits.")
        : time + (delay ?? SimTime.Zero);
}

/// <summary>A chip, and where it is in a capture.</summary>
internal sealed record CapturedChip(ChipModel Model, BusSignals Signals)
{
    /// <summary>It is one of the other chips again, as another part that it may be.</summary>
    public bool IsDouble { get; init; }

    /// <summary>In the capture's own times.</summary>
    public IReadOnlyList<KeyPress> Presses { get; init; } = [];
}
