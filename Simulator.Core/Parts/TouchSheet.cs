namespace Htm16xx.Sim.Parts;

/// <summary>What the TM1649's datasheet says of its touch pads and their serial port.</summary>
internal static class TouchSheet
{
    public const int Pads = 8;
    public const int WordBits = 16;

    public static SimTime MinClockWidth => SimTime.FromMicroseconds(20);

    /// <summary>After this long without a clock, the word starts over.</summary>
    public static SimTime RestartQuiet => SimTime.FromMilliseconds(6);
}
