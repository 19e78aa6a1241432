namespace Htm16xx.Sim.Captures.Csv;

internal enum ColumnKind
{
    /// <summary>Nothing that can be a channel: it is empty, or holds text.</summary>
    Skipped,
    Logic,

    /// <summary>Only X so far. It reads as logic, but may turn out to be a decoder's column.</summary>
    Undriven,
    Bus,
    Analog,
}

/// <summary>What a column's first rows hold.</summary>
internal sealed class ColumnSurvey(int column, CsvHeading heading)
{
    private int lows, highs, unknowns, otherNumbers, clockTimes, buses, texts, rises, falls, unitSteps;
    private bool seenPoint, seenComma, hasVoltUnit;
    private double? previous;

    public int Column => column;

    public CsvHeading Heading { get; set; } = heading;

    /// <summary>Counted from 0; -1 if every cell is empty.</summary>
    public int LastFilledRow { get; private set; } = -1;

    /// <summary>The length of its shortest cell and of its longest, without a sign.</summary>
    public int Shortest { get; private set; } = int.MaxValue;

    public int Longest { get; private set; }

    public bool SaysVolts => Heading.VoltsPer is not null || hasVoltUnit;

    public int BusWidth { get; private set; }

    public bool HasFractions { get; private set; }

    /// <summary>Whether a cell such as <c>0.5</c> or <c>1,234.5</c> shows the decimal mark to be a point.</summary>
    public bool ProvesPoint { get; private set; }

    public bool ProvesComma { get; private set; }

    /// <summary>Whether there are cells such as <c>1,250</c>, and none that says what their mark means.</summary>
    public bool HasDoubtfulComma => seenComma && !ProvesPoint && !ProvesComma;

    public bool HasDoubtfulPoint => seenPoint && !ProvesPoint && !ProvesComma;

    public bool HoldsClockTimes => clockTimes > Numbers;

    public bool HoldsNumbers => otherNumbers > 0 && Numbers > texts;

    public bool HasText => texts > 0;

    public bool KeepsRising => rises > 0 && falls <= rises / 8 && 2 * rises >= Numbers - 1 && otherNumbers > 0;

    public bool KeepsFalling => rises == 0 && falls > 1 && falls == Numbers - 1;

    public bool CountsRows => !HasFractions && otherNumbers > 0 && unitSteps == Numbers - 1;

    private int Numbers => lows + highs + otherNumbers;

    public void Add(ReadOnlySpan<byte> cell, int row)
    {
        if (cell.IsEmpty)
            return;
        LastFilledRow = row;
        if (ClippedVolts.SignOf(cell) != 0)
            return;
        Shortest = Math.Min(Shortest, cell.TrimStart("+-"u8).Length);
        Longest = Math.Max(Longest, cell.TrimStart("+-"u8).Length);
        CsvLevel level = CsvLevels.Of(cell);
        bool isNumber = cell.Length == 1 && char.IsAsciiDigit((char)cell[0]) ? Follow(cell[0] - '0') : AddNumber(cell);
        if (level == CsvLevel.Low)
            lows++;
        else if (level == CsvLevel.High)
            highs++;
        else if (level == CsvLevel.Unknown)
            unknowns++;
        else if (isNumber)
            otherNumbers++;
        else if (ClockTime.TryParse(cell, out _))
            clockTimes++;
        else if (PackedColumn.TryReadPrefixed(cell, out _, out int width))
            (buses, BusWidth) = (buses + 1, Math.Max(BusWidth, width));
        else
            texts++;
    }

    /// <summary>A few bad cells leave a column what it is, so that they are refused where they stand.</summary>
    /// <param name="besideVolts">Whether another column is analog, so that a flat 0.00 here is volts too.</param>
    public ColumnKind Kind(bool besideVolts)
    {
        if (buses > Numbers)
            return texts == 0 ? ColumnKind.Bus : ColumnKind.Skipped;
        if (Numbers <= texts + clockTimes)
            return unknowns > 0 && texts + clockTimes == 0 ? ColumnKind.Undriven : ColumnKind.Skipped;
        bool saysVolts = SaysVolts && (HasFractions || otherNumbers > 0 || Heading.Unit.Length > 0);
        return otherNumbers > highs || saysVolts || (besideVolts && HasFractions) ? ColumnKind.Analog : ColumnKind.Logic;
    }

    private bool AddNumber(ReadOnlySpan<byte> cell)
    {
        bool asPoint = CsvNumber.TryParseQuantity(cell, (byte)'.', out CsvNumber pointed);
        bool asComma = CsvNumber.TryParseQuantity(cell, (byte)',', out CsvNumber commaed);
        if (!asPoint && !asComma)
            return false;

        // No group of thousands follows a lone 0.
        ReadOnlySpan<byte> unsigned = cell.TrimStart("+-"u8);
        asPoint &= !(asComma && unsigned.StartsWith("0,"u8));
        asComma &= !(asPoint && unsigned.StartsWith("0."u8));
        (ProvesPoint, ProvesComma) = (ProvesPoint || !asComma, ProvesComma || !asPoint);
        (seenPoint, seenComma) = (seenPoint || cell.Contains((byte)'.'), seenComma || cell.Contains((byte)','));
        CsvNumber number = asPoint && !(asComma && ProvesComma) ? pointed : commaed;
        HasFractions |= number.HasMark || number.IsScientific;
        hasVoltUnit |= CsvNumber.VoltsPer(cell[number.UnitStart..]) is not null;
        return Follow(number.Value * Math.Pow(10, Text.TimeUnit.PowerOf(cell[number.UnitStart..]) ?? 0));
    }

    private bool Follow(double value)
    {
        rises += value > previous ? 1 : 0;
        falls += value < previous ? 1 : 0;
        unitSteps += value == previous + 1 ? 1 : 0;
        previous = value;
        return true;
    }
}
