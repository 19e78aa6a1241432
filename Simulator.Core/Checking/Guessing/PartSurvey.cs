using System.Diagnostics;
using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Checking.Guessing;

/// <summary>Plays a capture once to see which parts fit the chips that have none named.</summary>
internal static class PartSurvey
{
    // A live source has no end, so it gets long enough to show its habits.
    private const int LiveTransactions = 200;
    private static readonly TimeSpan LiveTime = TimeSpan.FromSeconds(1);

    /// <summary>The plans with the likeliest part in each that was open. The capture is left where the survey stopped.</summary>
    public static List<ChipPlan> Guess(string path, BusCapture capture, IReadOnlyList<ChipPlan> plans, RunOptions options)
    {
        List<TrafficHabits> habits = [.. plans.Select(plan => new TrafficHabits(plan.Part))];
        CapturedChip[] chips = [.. plans.Zip(habits, (plan, observer) =>
            new CapturedChip(new ChipModel(plan.Part, plan.Setup) { Observer = observer }, plan.Signals!))];
        var player = new CapturePlayer(path, capture, chips);
        bool mayStopEarly = capture.IsLive && !options.Capture.KeepsPipe;
        long began = Stopwatch.GetTimestamp();
        while (player.PlayNext() && !(mayStopEarly && HasSeenEnough()))
            options.Capture.Cancellation.ThrowIfCancellationRequested();
        return [.. plans.Zip(habits, (plan, traffic) => plan.Unnamed is null ? plan : Guess(capture.Name, plan, traffic, options))];

        bool HasSeenEnough() => chips.Sum(chip => chip.Model.Port.Transactions) >= LiveTransactions
            || (Stopwatch.GetElapsedTime(began) > LiveTime && habits.TrueForAll(each => each.HighestAddress >= 0));
    }

    /// <summary>The plan with the likeliest part for its traffic.</summary>
    public static ChipPlan Guess(string file, ChipPlan plan, TrafficHabits traffic, RunOptions options)
    {
        string? board = plan.Unnamed!.Board;
        var fit = new PartFit(traffic, PartsFor(board, plan.Part));

        // Whether a press is seen depends on the part's scan.
        bool mayGuess = options.Presses.Count == 0
            && (options.Guessing == PartGuessing.Always || (options.Guessing == PartGuessing.IfKeysAgree && fit.KeysAgree));
        if (!mayGuess)
            throw InputException.In(file, fit.AskForPart());
        return plan with
        {
            Part = fit.Parts[0],
            Board = board is null ? null : BoardCatalog.Get(board, fit.Parts[0]),
            Guess = new PartGuess(fit, judgesVolts: options.Vdd is not null),
        };
    }

    // Those that speak the protocol, and have every pin that the board uses.
    private static List<Part> PartsFor(string? board, Part listener)
    {
        List<Part> parts = [];
        InputException? refusal = null;
        foreach (Part part in PartCatalog.All.Where(part => part.Protocol == listener.Protocol))
        {
            try
            {
                if (board is not null)
                    BoardCatalog.Get(board, part);
                parts.Add(part);
            }
            catch (InputException misfit)
            {
                refusal ??= misfit;
            }
        }

        return parts.Count > 0 ? parts : throw refusal!;
    }
}
