using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>Turns a log's stamps into times that never run backwards.</summary>
internal sealed class LogClock
{
    private const double MillisecondsPerSecond = 1000;

    // Stamps from further than this, such as Unix times, count from the first.
    private const double FarSeconds = 10 * TimeSpan.SecondsPerDay;

    private readonly StampUnit unit;
    private readonly double secondsPerUnit;
    private double origin;
    private double last = double.NegativeInfinity;
    private long? firstStepBack;

    private LogClock(Stamp first, double secondsPerUnit)
    {
        unit = first.Unit;
        this.secondsPerUnit = secondsPerUnit;
        bool isRelative = unit == StampUnit.TimeOfDay || Math.Abs(first.Value * secondsPerUnit) > FarSeconds;
        origin = isRelative ? first.Value * secondsPerUnit : 0;
    }

    public string Note => unit switch
    {
        StampUnit.TimeOfDay => "Times are the log's stamps, counted from the first",
        StampUnit.Unstated => "Times are the log's stamps, taken for milliseconds",
        _ => "Times are the log's stamps",
    } + (firstStepBack is long line ? $"; they go back in line {line}, and count on from there." : ".");

    /// <summary>Null unless nearly all the transactions have stamps of one kind, in a known unit.</summary>
    public static LogClock? For(List<LogTransaction> transactions, long? sampleRateHz)
    {
        List<Stamp> stamps = [.. transactions.Select(each => each.Entry.Stamp).OfType<Stamp>()];
        if (stamps.Count == 0 || stamps.Count(stamp => stamp.Unit == stamps[0].Unit) < 0.8 * transactions.Count)
            return null;
        double? secondsPerUnit = stamps[0].Unit switch
        {
            StampUnit.Samples => 1.0 / sampleRateHz,
            StampUnit.Unstated => 1 / MillisecondsPerSecond,
            _ => 1,
        };
        double span = (stamps.Max(stamp => stamp.Value) - stamps.Min(stamp => stamp.Value)) * (secondsPerUnit ?? double.NaN);
        return span < FarSeconds ? new LogClock(stamps[0], secondsPerUnit!.Value) : null;
    }

    /// <summary>When an entry was logged; null if it does not say.</summary>
    public SimTime? TimeOf(LogEntry entry, string file)
    {
        if (entry.Stamp is not Stamp stamp || stamp.Unit != unit)
            return null;
        double seconds = (stamp.Value * secondsPerUnit) - origin;
        if (seconds < last)
        {
            bool isMidnight = unit == StampUnit.TimeOfDay && last - seconds > 0.9 * TimeSpan.SecondsPerDay;
            double shift = isMidnight ? TimeSpan.SecondsPerDay : last - seconds;
            origin -= shift;
            seconds += shift;
            firstStepBack ??= isMidnight ? null : entry.Words[0].Line;
        }

        last = seconds;
        if (!(Math.Abs(seconds) * SimTime.PerSecond < SimTime.Limit.Picoseconds - SimTime.PerSecond))
            throw InputException.AtLine(file, entry.Words[0].Line, TextLimits.TimeTooFar);
        return SimTime.FromNanoseconds((long)Math.Round(seconds * (SimTime.PerSecond / SimTime.PerNanosecond)));
    }
}
