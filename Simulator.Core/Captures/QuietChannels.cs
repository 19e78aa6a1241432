using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

/// <summary>Watches channels that are read beside the chips' own, and takes them out of the changes again.</summary>
/// <param name="channels">The channels.</param>
/// <param name="firstBit">The first one's bit in a change. The rest follow it, and no bit above them is used.</param>
internal sealed class QuietChannels(IReadOnlyList<Channel> channels, int firstBit)
{
    private readonly ulong kept = (1UL << firstBit) - 1;
    private PinChange[] rest = [];
    private ulong? levels;
    private ulong fell;

    /// <summary>Those that have fallen, as a strobe does.</summary>
    public IReadOnlyList<Channel> Woken => [.. channels.Where((_, index) => (fell >> (firstBit + index) & 1) != 0)];

    /// <summary>The changes of the other channels, valid until the next call.</summary>
    public ReadOnlySpan<PinChange> TakeOut(ReadOnlySpan<PinChange> changes)
    {
        if (rest.Length < changes.Length)
            rest = new PinChange[changes.Length];

        // The first change holds the starting levels, so it must count as a change of something.
        ulong before = levels ?? (changes[0].Levels ^ kept);
        int count = 0;
        foreach (PinChange change in changes)
        {
            fell |= before & ~change.Levels;
            rest[count] = change with { Levels = change.Levels & kept };
            count += ((before ^ change.Levels) & kept) == 0 ? 0 : 1;
            before = change.Levels;
        }

        levels = before;
        return rest.AsSpan(0, count);
    }
}
