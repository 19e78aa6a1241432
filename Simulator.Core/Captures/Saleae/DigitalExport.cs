using Htm16xx.Sim.Captures.Binary;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One digital channel of a binary export: a starting level, then the time of each edge.</summary>
internal sealed class DigitalExport : Track
{
    private readonly ExportFile file;
    private readonly ByteCursor bytes;
    private readonly ulong bits;
    private ulong chunksLeft;
    private ulong edgesLeft;

    // Held until a later time shows that nothing else happens in its instant.
    private PinChange? pending;
    private ulong? given;

    public DigitalExport(ExportFile file, ulong bits, CancellationToken cancellation)
    {
        (this.file, this.bits) = (file, bits);
        (bytes, chunksLeft) = file.OpenBody(cancellation);
        HasGaps = chunksLeft > 1;
        pending = Next();
    }

    /// <summary>Stated from version 1 on.</summary>
    public long? RateHz { get; private set; }

    public bool HasGaps { get; }

    public override double Progress => (double)bytes.Position / file.Size;

    public override int Read(Span<PinChange> block)
    {
        int count = 0;
        while (count < block.Length && pending is { } change)
        {
            pending = Next();
            if (pending?.Time < change.Time)
                throw bytes.Damaged($"has time running backwards, from {change.Time} to {pending.Value.Time},");
            if (pending?.Time == change.Time || change.Levels == given)
                continue;
            block[count++] = change;
            (given, End) = (change.Levels, SimTime.Max(End, change.Time));
        }

        return count;
    }

    public override void Dispose() => bytes.Dispose();

    private PinChange? Next()
    {
        if (edgesLeft > 0)
        {
            edgesLeft--;
            return new PinChange(file.TimeOf(bytes.Read<double>()), pending.GetValueOrDefault().Levels ^ bits);
        }

        if (chunksLeft == 0)
            return bytes.AtEnd ? null : throw bytes.Damaged("goes on after its last edge");
        chunksLeft--;
        bool isHigh = bytes.Read<uint>() != 0;
        if (file.Version > 0 && bytes.Read<double>() is >= 1 and <= SimTime.PerSecond and var rate)
            RateHz ??= (long)Math.Round(rate);
        (var begin, End, edgesLeft) = (file.TimeOf(bytes.Read<double>()), file.TimeOf(bytes.Read<double>()), bytes.Read<ulong>());
        return new PinChange(begin, isHigh ? bits : 0);
    }
}
