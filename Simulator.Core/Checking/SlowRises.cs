using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Analog;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>Tells each chip when a clock found its key line still rising. Only an analog capture has any such moments.</summary>
internal sealed class SlowRises(BusCapture capture, IReadOnlyList<CapturedChip> chips)
{
    private const int ClkPlace = 1;
    private const int DioPlace = 2;
    private const int DoutPlace = 3;

    private readonly IReadOnlyList<int?>[] bits = [.. chips.Select(chip => capture.BitsOf(chip.Signals))];

    /// <summary>The time at which playing should next stop for <see cref="Report"/>, given the next change to be played.</summary>
    public SimTime? NextFrom(PinChange next)
    {
        while (capture.UnfinishedRises.TryPeek(out UnfinishedRise rise))
        {
            if (rise.Time >= next.Time)
                return rise.Time;
            capture.UnfinishedRises.TryDequeue(out _);
        }

        return null;
    }

    /// <param name="time">Of the change that the chips have just taken, in the capture's own times.</param>
    public void Report(SimTime time)
    {
        while (capture.UnfinishedRises.TryPeek(out UnfinishedRise rise) && rise.Time == time)
        {
            capture.UnfinishedRises.TryDequeue(out _);
            foreach ((CapturedChip chip, IReadOnlyList<int?> bit) in chips.Zip(bits))
            {
                if (rise.ClockBit == bit[ClkPlace] && rise.DataBit == (bit[DoutPlace] ?? bit[DioPlace]))
                    chip.Model.KeyRead.OnClockedWhileRising(rise.Volts);
            }
        }
    }
}
