using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>A way to split a run of bytes into transactions.</summary>
/// <param name="Starts">The index of each transaction's first byte.</param>
/// <param name="Doubt">If another way fits too, a byte that is a command in one and data in the other.</param>
internal sealed record FrameSplit(List<int> Starts, int? Doubt);

/// <summary>
/// Finds every way in which a run of bytes can be a working driver's transactions: commands that the part has, writes that stay in its
/// RAM, one byte after a fixed address, and key bytes that it can send. A zero after data is taken for data unless mode 0 is in use.
/// </summary>
internal sealed class FrameSearch
{
    // Many drivers clear this much, whatever RAM the part has.
    private const int UsualRam = 16;

    private readonly byte[] bytes;
    private readonly Part part;
    private readonly int ram;
    private readonly List<Path>?[] endingAt;

    private FrameSearch(byte[] bytes, Part part, int ram)
    {
        this.bytes = bytes;
        this.part = part;
        this.ram = ram;
        endingAt = new List<Path>?[bytes.Length + 1];
    }

    /// <summary>Null if nothing fits. With no part, every part that some split fits must agree on it.</summary>
    public static FrameSplit? Find(byte[] bytes, Part? part)
    {
        if (!CommandSense.IsCommand(bytes[0]))
            return null;
        Part[] parts = part is null
            ? [.. PartCatalog.All.DistinctBy(each => (each.Modes, each.RamBytes, each.Keys.Mask, each.Keys.Bytes))]
            : [part];
        return Agreed(parts.Select(each => new FrameSearch(bytes, each, each.RamBytes).Run()))
            ?? Agreed(parts.Where(each => each.RamBytes < UsualRam).Select(each => new FrameSearch(bytes, each, UsualRam).Run()));
    }

    private static FrameSplit? Agreed(IEnumerable<FrameSplit?> splits)
    {
        FrameSplit? first = null;
        foreach (FrameSplit split in splits.OfType<FrameSplit>())
        {
            first ??= split;
            if (split.Doubt is not null)
                return split;
            if (!split.Starts.SequenceEqual(first.Starts))
                return first with { Doubt = first.Starts.Except(split.Starts).Concat(split.Starts.Except(first.Starts)).Min() };
        }

        return first;
    }

    private FrameSplit? Run()
    {
        endingAt[0] = [new Path(default, 0, null)];
        for (int start = 0; start < bytes.Length; start++)
        {
            foreach (Path path in endingAt[start] ?? [])
                Extend(path, start);
            endingAt[start] = null;
        }

        return Agreed((endingAt[^1] ?? []).Select(path => new FrameSplit(path.Starts(), path.Doubt)));
    }

    private void Extend(Path path, int start)
    {
        if (!CommandSense.IsCommand(bytes[start]))
            return;
        Command command = part.Protocol.Decode(bytes[start]);
        State state = path.State with { FollowsData = false };
        switch (command.Kind)
        {
            case CommandKind.Mode when part.HasMode(command.Operand):
                if (command.Operand != 0 || path.State.UsesModeZero || !path.State.FollowsData)
                    Arrive(path, start, 1, state with { UsesModeZero = command.Operand == 0 });
                break;
            case CommandKind.Write:
                Arrive(path, start, 1, state with { IsFixedAddress = command.IsFixedAddress });
                break;
            case CommandKind.Display:
                Arrive(path, start, 1, state);
                break;
            case CommandKind.Address:
                int room = Math.Min(ram - command.Operand, state.IsFixedAddress ? 1 : ram);
                for (int data = 1; data <= room; data++)
                    Arrive(path, start, 1 + data, state with { FollowsData = true });
                break;
            case CommandKind.Read when part.Keys.Bytes > 0:
                ExtendRead(path, start, state with { IsFixedAddress = command.IsFixedAddress, FollowsData = true });
                break;
        }
    }

    // A read may stop early, and a log of what the host sent has no key bytes at all.
    private void ExtendRead(Path path, int start, State state)
    {
        var reading = default(KeyReading);
        for (int length = 1; length <= 1 + part.Keys.Bytes && part.Keys.StrayBits(reading) == 0; length++)
        {
            Arrive(path, start, length, state);
            if (start + length < bytes.Length)
                reading = reading.With(bytes[start + length], part.Keys);
        }
    }

    private void Arrive(Path before, int start, int length, State state)
    {
        if (start + length > bytes.Length)
            return;
        List<Path> paths = endingAt[start + length] ??= [];
        foreach (Path twin in paths)
        {
            if (twin.State != state)
                continue;
            twin.Doubt ??= twin.Start == start ? Math.Max(twin.Before!.Start, before.Start) : start;
            return;
        }

        paths.Add(new Path(state, start, before) { Doubt = before.Doubt });
    }

    private readonly record struct State(bool IsFixedAddress, bool UsesModeZero, bool FollowsData);

    // The last transaction of a split, and through Before the rest.
    private sealed class Path(State state, int start, Path? before)
    {
        public State State => state;

        public int Start => start;

        public Path? Before => before;

        public int? Doubt { get; set; }

        public List<int> Starts()
        {
            List<int> starts = [];
            for (Path path = this; path.Before is not null; path = path.Before)
                starts.Add(path.Start);
            starts.Reverse();
            return starts;
        }
    }
}
