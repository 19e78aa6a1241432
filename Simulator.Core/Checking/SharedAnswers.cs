using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>Watches several chips for two that answer one key read. It must be asked before each read ends.</summary>
internal sealed class SharedAnswers(IReadOnlyList<CapturedChip> chips)
{
    // For each chip, the latest transaction that was reported as a double select.
    private readonly long[] reported = new long[chips.Count];

    /// <summary>Logs each chip that is sending key bits on a line on which another is too.</summary>
    public void Check()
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
