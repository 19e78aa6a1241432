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
        Chips = [.. source.Chips.Select(plan => new ChipUnderTest(plan))];
        source.Connect([.. Chips.Select(chip => chip.Model)]);
    }

    public ISource Source { get; }

    public IReadOnlyList<ChipUnderTest> Chips { get; }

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

        foreach (ChipUnderTest chip in Chips)
            chip.Model.Finish(chip.Model.Now);
    }

    /// <summary>The verdict on what has been played.</summary>
    public CheckResult Result(Standard standard) =>
        new(Source.Summary, [.. Chips.Select(chip => new ChipResult(chip, standard, Source.Notes))], Notes);

    public void Dispose() => Source.Dispose();
}
