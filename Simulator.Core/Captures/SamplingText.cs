using Htm16xx.Sim.Files;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Captures;

internal static class SamplingText
{
    /// <summary>Such as <c>1 MHz (inferred)</c>.</summary>
    public static string Describe(this Sampling sampling, bool isInferred) => sampling switch
    {
        { HasStamps: true } => "time stamps",
        { HasTiming: false } => "no times",
        { RateHz: long rate } => Quantity.Frequency(rate) + (isInferred ? " (inferred)" : ""),
        _ => "exact times",
    };
}
