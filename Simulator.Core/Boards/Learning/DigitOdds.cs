using System.Numerics;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>
/// How much likelier a common's shapes are on a digit than on seven separate LEDs. Like every score of the learner this is the natural
/// logarithm of the odds, so scores add.
/// </summary>
internal static class DigitOdds
{
    // The surprise of separate LEDs: of one that ever lights, of one that never does, and of each pattern after their first.
    private const double LitLed = 1.2;
    private const double DarkLed = 0.4;
    private const double FurtherPattern = 3.5;

    /// <summary>What a common starts with, when these of the seven lines ever lit on it.</summary>
    public static double OfLines(int litLines)
    {
        int lit = BitOperations.PopCount((uint)litLines);
        return (lit * LitLed) + ((Shapes.Segments - lit) * DarkLed) - FurtherPattern;
    }

    /// <summary>What each different shape adds.</summary>
    public static double OfShape(int shape) => FurtherPattern - Shapes.Surprise(shape);
}
