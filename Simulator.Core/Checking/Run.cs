using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>One source played into its chips. Until <see cref="Play"/> they are untouched, so observers and probes can be set.</summary>
internal sealed class Run : IDisposable
{
    private readonly CancellationToken cancellation;

    /// <param name="source">Disposed with the run.</param>
    /// <param name="cancellation">Stops the play.</param>
    public Run(ISource source, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Source = source;
        try
        {
            MakeChips();
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public ISource Source { get; }

    public IReadOnlyList<ChipUnderTest> Chips { get; private set; } = [];

    /// <summary>What the user should know about the parts, the boards and the input; complete at the end.</summary>
    public IReadOnlyList<string> Notes => [.. Chips.SelectMany(chip => chip.Notes).Distinct(), .. Source.Notes];

    /// <summary>Plays to the end, or until the rest is not needed.</summary>
    /// <param name="afterStretch">Told the share that is done, if known, and the time reached.</param>
    /// <param name="isEnough">Asked after each stretch.</param>
    /// <param name="whenQuiet">Called when a live source has sent nothing for a moment.</param>
    public void Play(Action<double?, SimTime>? afterStretch = null, Func<bool>? isEnough = null, Action? whenQuiet = null)
    {
        while (Source.PlayNext(whenQuiet))
        {
            if (isEnough?.Invoke() == true)
                return;
            cancellation.ThrowIfCancellationRequested();
            afterStretch?.Invoke(Source.Progress, Chips[0].Model.Now);
        }

        foreach (ChipModel model in Chips.SelectMany(chip => chip.AsOtherParts.Prepend(chip.Model)))
            model.Finish(model.Now);
    }

    /// <summary>Asked after the play. True means that a chip turned up late, and that fresh chips are waiting for another play.</summary>
    public bool StartOverIfChipsWereMissed()
    {
        if (!Source.StartOverIfChipsWereMissed())
            return false;
        MakeChips();
        return true;
    }

    /// <summary>The verdict on what has been played.</summary>
    public CheckResult Result(Standard standard)
    {
        standard = standard with { Waived = Source.Waived };
        ChipResult[] chips = [.. Chips.Select(chip => new ChipResult(chip, standard, Source.Notes))];
        Source.Locate(chips.SelectMany(chip => chip.Findings));
        return new CheckResult(Source.Summary, chips, Notes) { Serial = Source.Serial };
    }

    public void Dispose() => Source.Dispose();

    private void MakeChips()
    {
        Chips = [.. Source.Chips.Select(plan => new ChipUnderTest(plan) { IsOfSeveral = Source.Chips.Count > 1 })];
        Source.Connect([.. Chips.Select(chip => chip.Model)], [.. Chips.Select(chip => chip.AsOtherParts)]);
    }
}
