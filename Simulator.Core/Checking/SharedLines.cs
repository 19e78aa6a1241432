using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.PinFinding;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>What concerns several chips of one capture together: the order of their transactions, and who answers a key read.</summary>
internal sealed class SharedLines(BusCapture capture, IReadOnlyList<CapturedChip> chips)
{
    // On two wires, a transaction ends as DIO rises.
    private readonly ulong strobes = chips.Select(chip => capture.BitsOf(chip.Signals))
        .Aggregate(0UL, (mask, bits) => (bits[(int)Role.Stb] ?? bits[(int)Role.Dio]) is int bit ? mask | 1UL << bit : mask);

    private readonly SharedAnswers answers = new(chips);
    private ulong levels;

    public void Begin(PinChange first) => levels = first.Levels;

    /// <summary>
    /// How many of the changes every chip should take next. A turn starts where some strobe rises, so transactions end in time order
    /// across the chips, and each key read can be looked at just before it ends.
    /// </summary>
    public int NextTurn(ReadOnlySpan<PinChange> changes)
    {
        if (EndsTransaction(changes[0]))
            CheckKeyReads();
        int length = 0;
        do
            levels = changes[length++].Levels;
        while (length < changes.Length && !EndsTransaction(changes[length]));
        return length;
    }

    /// <inheritdoc cref="SharedAnswers.Check"/>
    public void CheckKeyReads() => answers.Check();

    private bool EndsTransaction(PinChange change) => (change.Levels & ~levels & strobes) != 0;
}
