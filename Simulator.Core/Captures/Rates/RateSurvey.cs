using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures.Rates;

/// <summary>A reading of a file only to settle its sample rate, so that all of it is judged at one rate.</summary>
internal static class RateSurvey
{
    public const int MostChanges = 1 << 20;

    /// <param name="reader">Unread, and with a rate that was inferred.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Sampling Run(CaptureReader reader, CancellationToken cancellation)
    {
        InferredRate rate = reader.InferredRate!;
        var block = new PinChange[1 << 12];
        reader.WatchesRate = false;
        reader.Select([.. reader.Channels.Take(CaptureReader.MaxSelected)]);
        try
        {
            for (int total = 0; total < MostChanges && rate.MayBeTooLow && reader.Read(block) is > 0 and int count; total += count)
            {
                cancellation.ThrowIfCancellationRequested();
                rate.Refine(block.AsSpan(0, count));
            }
        }
        catch (InputException)
        {
            // The reading proper refuses it, unless the fault is in a channel that the bus does not use.
        }

        return rate.Sampling;
    }
}
