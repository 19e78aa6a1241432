using Htm16xx.Sim.Api;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Checking.Guessing;

namespace Htm16xx.Sim;

/// <summary>Checks firmware from a recording of its bus, as <c>htm16xx check</c> does.</summary>
public static class Checker
{
    /// <summary>Plays a capture or a vector into its chips, and judges what they were sent.</summary>
    /// <param name="path">A capture in any known format, or a vector.</param>
    /// <param name="options">What is known of the chips, and what it takes to pass.</param>
    /// <param name="cancellation">Stops a long check.</param>
    /// <exception cref="InputException">
    /// The file cannot be used, or a name in the options is unknown. The message says what to do.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">A number in the options is out of its range.</exception>
    public static CheckResult Check(string path, CheckOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new CheckOptions();
        return Check(path, options.ToRunOptions(cancellation), options.ToStandard(), afterStretch: null);
    }

    internal static CheckResult Check(string path, RunOptions options, Standard standard, Action<double?, SimTime>? afterStretch)
    {
        options = options with { MayStartOver = true, Guessing = PartGuessing.Always, Capture = options.Capture with { KeepsPipe = true } };
        using var run = new Run(Sources.Open(path, options), options.Capture.Cancellation);
        do
        {
            foreach (ChipUnderTest chip in run.Chips)
                chip.LogDisplays();
            run.Play(afterStretch);
        }
        while (run.StartOverIfChipsWereMissed());
        return run.Result(standard);
    }
}
