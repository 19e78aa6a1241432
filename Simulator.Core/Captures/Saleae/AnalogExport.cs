using Htm16xx.Sim.Captures.Binary;

namespace Htm16xx.Sim.Captures.Saleae;

/// <summary>One analog channel of a binary export: stretches of evenly spaced volts.</summary>
internal sealed class AnalogExport : IVoltSource
{
    private readonly ExportFile file;
    private readonly ByteCursor bytes;
    private ulong chunksLeft;
    private (double Begin, double Rate, ulong Count) chunk;
    private ulong next;
    private SimTime? last;

    public AnalogExport(ExportFile file, CancellationToken cancellation)
    {
        this.file = file;
        (bytes, chunksLeft) = file.OpenBody(cancellation);
        NextChunk();
        Timing = (chunk.Begin, chunk.Rate, file.Size);
    }

    /// <summary>Equal for channels that were sampled together. The rate is 0 in a file with no samples.</summary>
    public (double Begin, double Rate, long Size) Timing { get; }

    public double Progress => (double)bytes.Position / file.Size;

    public int Read(Span<float> volts, Span<SimTime> times)
    {
        int count = 0;
        while (count < volts.Length && (next < chunk.Count || NextChunk()))
        {
            var time = file.TimeOf(chunk.Begin + (next++ / chunk.Rate));
            if (time <= last)
                throw bytes.Damaged("has time running backwards");
            (volts[count], times[count], last) = (bytes.Read<float>(), time, time);
            count++;
        }

        return count;
    }

    public void Dispose() => bytes.Dispose();

    private bool NextChunk()
    {
        while (chunksLeft > 0)
        {
            chunksLeft--;
            double begin = bytes.Read<double>();
            if (file.Version > 0)
                bytes.Skip(sizeof(double)); // The time of the trigger.
            double rate = (file.Version > 0 ? bytes.Read<double>() : bytes.Read<ulong>()) / bytes.Read<long>();
            if (rate is not (>= 1 and <= SimTime.PerSecond))
                throw bytes.Damaged("has an impossible sample rate");
            (chunk, next) = ((begin, rate, bytes.Read<ulong>()), 0);
            if (chunk.Count > 0)
                return true;
        }

        return bytes.AtEnd ? false : throw bytes.Damaged("goes on after its last sample");
    }
}
