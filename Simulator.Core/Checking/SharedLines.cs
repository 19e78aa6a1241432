using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>What concerns several chips of one capture together: the order of their transactions, and who answers a key read.</summary>
internal sealed class SharedLines(BusCapture capture, IReadOnlyList<CapturedChip> chips)
{
    private readonly ulong strobes =
        chips.Aggregate(0UL, (mask, chip) => capture.BitsOf(chip.Signals)[0] is int bit ? mask | 1UL << bit : mask);

    // For each chip, the latest transaction that was reported as a double select.
    private readonly long[] reported = new long[chips.Count];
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

    /// <summary>Logs each chip that is sending key bits on a line on which another is too.</summary>
    public void CheckKeyReads()
    {
        for (int index = 0; index < chips.Count; index++)
        {
            ChipModel model = chips[index].Model;
            if (!model.KeyRead.IsAnswering || reported[index] == model.Port.Transactions)
                continue;
            int rival = RivalOf(index);
            if (rival < 0)
                continue;
            reported[index] = model.Port.Transactions;
            model.Log.Add(RuleId.DoubleSelect, model.KeyRead.CommandPlace, rival + 1);
        }
    }

    private static Channel? KeyLineOf(CapturedChip chip) => chip.Signals.Dout ?? chip.Signals.Dio;

    private bool EndsTransaction(PinChange change) => (change.Levels & ~levels & strobes) != 0;

    private int RivalOf(int index)
    {
        for (int other = 0; other < chips.Count; other++)
        {
            if (other != index && chips[other].Model.KeyRead.IsAnswering && KeyLineOf(chips[other]) == KeyLineOf(chips[index]))
                return other;
        }

        return -1;
    }
}
