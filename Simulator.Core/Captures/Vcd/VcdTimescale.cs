using System.Globalization;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Turns a dump's time words, such as <c>#1250</c>, into picoseconds.</summary>
internal sealed class VcdTimescale
{
    /// <summary>What <see cref="TryParse"/> gives for a time past the limit.</summary>
    public const long TooFar = long.MaxValue;

    private const int FemtosecondsPerPicosecond = 1000;
    private const int MostWholeDigits = 18;

    private readonly decimal picoseconds;
    private readonly decimal lastTick;

    // Whole ticks need no decimal arithmetic. The multiplier gives picoseconds, or femtoseconds where a tick is finer.
    private readonly long multiplier;
    private readonly bool isInFemtoseconds;

    public VcdTimescale(decimal picoseconds)
    {
        this.picoseconds = picoseconds;
        lastTick = SimTime.Limit.Picoseconds / picoseconds;
        isInFemtoseconds = !decimal.IsInteger(picoseconds);
        decimal perTick = isInFemtoseconds ? picoseconds * FemtosecondsPerPicosecond : picoseconds;
        bool isWhole = decimal.IsInteger(perTick) && perTick <= SimTime.Limit.Picoseconds;
        multiplier = isWhole ? (long)perTick : 0;
        LastWholeTick = isWhole ? SimTime.Limit.Picoseconds / multiplier : -1;
    }

    /// <summary>The most that <see cref="OfWhole"/> takes.</summary>
    public long LastWholeTick { get; }

    public long OfWhole(long ticks) =>
        isInFemtoseconds ? ((ticks * multiplier) + (FemtosecondsPerPicosecond / 2)) / FemtosecondsPerPicosecond : ticks * multiplier;

    /// <param name="word">With its <c>#</c>.</param>
    /// <param name="time">In picoseconds.</param>
    public bool TryParse(ReadOnlySpan<byte> word, out long time)
    {
        const NumberStyles AnyNumber = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        ReadOnlySpan<byte> number = word[1..];
        if (WholeNumber(number) is >= 0 and long whole && whole <= LastWholeTick)
        {
            time = OfWhole(whole);
            return true;
        }

        // The framework would pass over a NUL at the end.
        bool isNumber = decimal.TryParse(number, AnyNumber, CultureInfo.InvariantCulture, out decimal ticks) && word[^1] != 0;
        time = ticks <= lastTick ? (long)Math.Round(ticks * picoseconds, MidpointRounding.AwayFromZero) : TooFar;
        return isNumber;
    }

    // -1 if it is none.
    private static long WholeNumber(ReadOnlySpan<byte> digits)
    {
        long number = 0;
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
                return -1;
            number = (number * 10) + (digit - '0');
        }

        return digits.Length is > 0 and <= MostWholeDigits ? number : -1;
    }
}
